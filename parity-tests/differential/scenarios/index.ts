import { type Run, runsOf } from '../Run';
import type { Scenario } from '../Scenario';
import { auth } from './auth';
import { cache } from './cache';
import { cancellation } from './cancellation';
import { compression } from './compression';
import { connections } from './connections';
import { cookies } from './cookies';
import { eventSources } from './eventSources';
import { http2 } from './http2';
import { interceptors } from './interceptors';
import { malformed } from './malformed';
import { proxies } from './proxies';
import { redirects } from './redirects';
import { requests } from './requests';
import { responses } from './responses';
import { retries } from './retries';
import { timeouts } from './timeouts';
import { tls } from './tls';
import { webSockets } from './webSockets';

export const AREAS: Record<string, Scenario[]> = {
  requests,
  responses,
  malformed,
  redirects,
  auth,
  retries,
  connections,
  cookies,
  cache,
  compression,
  interceptors,
  timeouts,
  cancellation,
  proxies,
  tls,
  http2,
  webSockets,
  eventSources,
};

export const RUNS: Run[] = Object.entries(AREAS).flatMap(([area, scenarios]) =>
  scenarios.flatMap((scenario) => runsOf(area, scenario)),
);
