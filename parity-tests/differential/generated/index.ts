import type fc from 'fast-check';
import type { Scenario } from '../Scenario';
import { forms, multiparts } from './bodies';
import { buffers, byteStrings } from './buffers';
import { cacheDecisions } from './cacheDecisions';
import { dates } from './dates';
import { chains, malformedResponses } from './exchanges';
import { cacheControls, challenges, cookies, headers, mediaTypes, statusLines } from './headers';
import { hpackDecoding, hpackRoundTrips } from './hpack';
import type { Program } from './Program';
import { hostNames, urlBuild, urlParse, urlResolve } from './urls';

export const PROGRAMS: Record<string, fc.Arbitrary<Program>> = {
  urlParse,
  urlResolve,
  urlBuild,
  hostNames,
  cookies,
  headers,
  mediaTypes,
  cacheControls,
  challenges,
  dates,
  statusLines,
  forms,
  multiparts,
  cacheDecisions,
  hpackRoundTrips,
  hpackDecoding,
  buffers,
  byteStrings,
};

export const EXCHANGES: Record<string, fc.Arbitrary<Scenario>> = { chains, malformedResponses };
