import { pin } from '../certificates';
import type { Scenario, Server, Tls } from '../Scenario';
import { GET, get, OK, SECURE, table } from './common';

function secure(name: string, tls: Tls, server: Partial<Server> = {}, rest: Partial<Scenario> = {}): Scenario {
  return { name, over: ['https'], client: { tls }, servers: { '//a.test': { replies: [OK, OK], ...server } }, ...rest };
}

const PINS: Record<string, Tls['pins']> = {
  'the leaf': [['a.test', pin('chained')]],
  'the intermediate': [['a.test', pin('intermediate')]],
  'the root': [['a.test', pin('root')]],
  'the leaf by SHA-1': [['a.test', pin('chained', 'sha1')]],
  'a stranger': [['a.test', pin('stranger')]],
  'a stranger and the root': [
    ['a.test', pin('stranger')],
    ['a.test', pin('root')],
  ],
  'a stranger for another host': [['b.test', pin('stranger')]],
  'a stranger for one label': [['*.test', pin('stranger', 'sha1')]],
  'a stranger for subdomains': [['*.a.test', pin('stranger')]],
  'a stranger for any depth': [['**.a.test', pin('stranger')]],
};

const SUITES = ['AES_128_GCM_SHA256', 'AES_256_GCM_SHA384', 'CHACHA20_POLY1305_SHA256'];

export const tls: Scenario[] = [
  ...['chained', 'stranger', 'self-signed', 'expired', 'premature', 'signed by a leaf'].map((certificate) =>
    secure(`a certificate that is ${certificate}`, {}, { certificate }),
  ),
  secure('a trusted intermediate', { trust: ['intermediate'] }, { certificate: 'chained' }),
  secure('the second of two roots', { trust: ['root', 'other root'] }, { certificate: 'stranger' }),
  secure('an insecure host', { insecureHost: 'a.test' }, { certificate: 'self-signed' }),
  secure('another insecure host', { insecureHost: 'b.test' }, { certificate: 'self-signed' }),
  secure('a common name alone', {}, { certificate: 'a.test' }),
  ...['www.a.test', 'deep.www.a.test', 'wrong.test'].map((host) =>
    secure(`the name ${host}`, {}, {}, { dns: { [host]: ['a.test'] }, steps: [get(`//${host}/`)] }),
  ),
  secure('an address that the certificate lacks', {}, { certificate: 'only a' }, { steps: [get('//127.0.0.1/')] }),
  secure('a verifier that accepts', { verifyHostname: true }, { certificate: 'a.test' }),
  secure('a verifier that refuses', { verifyHostname: false }),
  ...table(PINS, (name, pins) => secure(`a pin of ${name}`, { pins }, { certificate: 'chained' })),
  ...['TLSv1.2', 'TLSv1.3'].flatMap((version) => [
    secure(
      `${version} on two connections`,
      { versions: [version] },
      {},
      { over: SECURE, steps: [GET, { action: 'evictConnections' }, GET] },
    ),
    secure(
      `${version} with a client certificate`,
      { versions: [version], certificate: 'client' },
      { clientAuth: 'require' },
      { over: SECURE },
    ),
  ]),
  ...SUITES.flatMap((suite) => [
    secure(`TLSv1.3 with ${suite}`, { versions: ['TLSv1.3'], cipherSuites: [`TLS_${suite}`] }),
    secure(`TLSv1.2 with ${suite}`, { versions: ['TLSv1.2'], cipherSuites: [`TLS_ECDHE_ECDSA_WITH_${suite}`] }),
  ]),
  secure('no cipher suite in common', {
    versions: ['TLSv1.2'],
    cipherSuites: ['TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256'],
  }),
  secure('a client certificate that is requested', { certificate: 'client' }, { clientAuth: 'request' }),
  secure('a client certificate with a chain', { certificate: 'chained' }, { clientAuth: 'require' }),
  secure('a client certificate that is not requested', { certificate: 'client' }),
  secure('no client certificate when one is requested', {}, { clientAuth: 'request' }),
  secure('RESTRICTED_TLS', { specs: ['RESTRICTED_TLS'] }),
  secure('COMPATIBLE_TLS', { specs: ['COMPATIBLE_TLS'] }),
  {
    name: 'HTTPS with cleartext alone',
    client: { tls: { specs: ['CLEARTEXT'] } },
    servers: { 'http://a.test:443': { replies: [OK] } },
    steps: [get('https://a.test/')],
    differs: {
      topic: '`https:` URL on a client without TLS',
      instead: 'failure java.lang.IllegalStateException: CLEARTEXT-only client',
    },
  },
  secure('cleartext with TLS alone', { specs: ['MODERN_TLS'] }, {}, { over: ['http'] }),
  secure('a server without ALPN', {}, { noAlpn: true }, { over: ['h2'] }),
  { name: 'a client without HTTP/2', over: ['h2'], client: { protocols: ['http/1.1'] }, replies: [OK] },
  { name: 'prior knowledge over TLS', over: ['h2'], client: { protocols: ['h2_prior_knowledge'] }, replies: [OK] },
  secure('a failed handshake', {}, { replies: [{ failHandshake: true }] }),
  secure(
    'a failed handshake, with a fallback',
    { specs: ['MODERN_TLS', 'COMPATIBLE_TLS'] },
    { replies: [{ failHandshake: true }, OK] },
  ),
];
