import { type OkHttpClient, Protocol, Request, RequestBody } from '@okhttp-ts/okhttp';
import { IOException } from '@okhttp-ts/okio';
import { assertFails } from '../support/assertions';
import { OkHttpClientTestRule } from '../support/OkHttpClientTestRule';
import { outcome, send } from './calls';
import { CLIENT, digest, HELLO, LARGE, MEDIUM, trustingRoot } from './content';
import { describeServer } from './harness';
import type { Place } from './ServerDescription';
import { nghttpd } from './servers/nghttpd';

const rule = new OkHttpClientTestRule();
const newClient = () => trustingRoot(rule.newClientBuilder()).build();
const urlOf = (place: Place<'h2'>, file: string) => `https://127.0.0.1:${place.ports.h2}${file}`;

describe.each([
  ['its defaults', []],
  ['prior knowledge', ['--no-tls']],
  ['padded frames', ['--padding=255']],
  ['no header table', ['--header-table-size=0', '--encoder-header-table-size=0']],
  ['windows of 4 KiB', ['--window-bits=12', '--connection-window-bits=12']],
  ['a push for each call', ['--push=/hello=/large']],
])('nghttpd', (title, options) => {
  describeServer(`with ${title}`, nghttpd(...options), (place) => {
    const cleartext = options.includes('--no-tls');
    const url = (file: string) => urlOf(place, file).replace('https', cleartext ? 'http' : 'https');
    let client: OkHttpClient;

    beforeEach(() => {
      client = cleartext ? rule.newClientBuilder().protocols([Protocol.H2_PRIOR_KNOWLEDGE]).build() : newClient();
    });

    test('GET', async () => {
      await using response = await send(client, url('/hello'));
      expect(response.protocol).toBe(cleartext ? Protocol.H2_PRIOR_KNOWLEDGE : Protocol.HTTP_2);
      expect(response.header('Server')).toMatch(/^nghttpd/);
      expect(await response.body.string()).toBe(HELLO);
    });

    test('a body larger than the windows goes both ways', async () => {
      // nghttpd may reset a stream that filled the default window before it heard of a smaller one (RFC 9113, 6.9.3).
      await outcome(client, url('/hello'));
      const bytes = options.includes('--window-bits=12') ? MEDIUM : LARGE;
      await using response = await send(client, new Request({ url: url('/echo'), body: RequestBody.create(bytes) }));
      expect(digest(await response.body.bytes())).toBe(digest(bytes));
    });

    test('headers that need a CONTINUATION frame', async () => {
      const request = new Request({ url: url('/hello'), headers: { 'X-Long': '~'.repeat(30_000) } });
      expect(await outcome(client, request)).toBe(`200 ${HELLO}`);
    });

    test('500 calls, 50 at a time, each get their own body over one connection', async () => {
      await outcome(client, url('/hello'));
      const worker = async (_: unknown, id: number) => {
        for (let i = 0; i < 10; i++) {
          const text = `call ${i} of worker ${id}`;
          const request = new Request({ url: url('/echo'), headers: { 'X-Id': text }, body: RequestBody.create(text) });
          expect(await outcome(client, request)).toBe(`200 ${text}`);
        }
      };
      await Promise.all(Array.from({ length: 50 }, worker));
      expect(client.connectionPool.connectionCount()).toBe(1);
    });
  });
});

describeServer('nghttpd with trailers', nghttpd('--trailer=x-checksum: 7'), (place) => {
  test('they follow the body', async () => {
    await using response = await send(newClient(), urlOf(place, '/hello'));
    expect(await response.body.string()).toBe(HELLO);
    expect((await response.trailers()).get('X-Checksum')).toBe('7');
  });
});

describeServer('nghttpd with two streams to a connection', nghttpd('--max-concurrent-streams=2'), (place) => {
  test('an unread stream stalls no other, and a third opens another connection', async () => {
    const client = newClient();
    await using first = await send(client, urlOf(place, '/large'));
    await using second = await send(client, urlOf(place, '/large'));
    expect(client.connectionPool.connectionCount()).toBe(1);

    expect(await outcome(client, urlOf(place, '/hello'))).toBe(`200 ${HELLO}`);
    expect(client.connectionPool.connectionCount()).toBe(2);

    expect(digest(await second.body.bytes())).toBe(digest(LARGE));
    expect(digest(await first.body.bytes())).toBe(digest(LARGE));
  });
});

describeServer('nghttpd that wants a client certificate', nghttpd('--verify-client'), (place) => {
  test('accepts one', async () => {
    const client = trustingRoot(rule.newClientBuilder(), CLIENT).build();
    expect(await outcome(client, urlOf(place, '/hello'))).toBe(`200 ${HELLO}`);
  });

  test('fails a call that has none', async () => {
    await assertFails(IOException, () => send(newClient(), urlOf(place, '/hello')));
  });
});
