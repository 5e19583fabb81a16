import { Protocol } from '@okhttp-ts/okhttp';
import { IOException } from '@okhttp-ts/okio';

const NAMES = Object.entries({
  'http/1.0': Protocol.HTTP_1_0,
  'http/1.1': Protocol.HTTP_1_1,
  'spdy/3.1': Protocol.SPDY_3,
  h2: Protocol.HTTP_2,
  h2_prior_knowledge: Protocol.H2_PRIOR_KNOWLEDGE,
  quic: Protocol.QUIC,
  h3: Protocol.HTTP_3,
});

describe('okhttp3.ProtocolTest', () => {
  test('testGetKnown', () => {
    for (const [name, protocol] of NAMES) expect(Protocol.get(name)).toBe(protocol);
    expect(Protocol.get('h3-29')).toBe(Protocol.HTTP_3);
  });

  test('testGetUnknown', () => expect(() => Protocol.get('tcp')).toThrow(IOException));

  test('testToString', () => {
    for (const [name, protocol] of NAMES) expect(protocol.toString()).toBe(name);
  });
});
