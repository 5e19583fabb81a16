import { join } from 'node:path';
import { MockResponse, SocketEffect } from '@okhttp-ts/mockwebserver';
import { bundleScript } from '../../../parity-tests/support/bundleScript';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { temporaryDirectories } from '../../../parity-tests/support/temporaryDirectory';
import { sleep } from '../../../parity-tests/support/waiting';
import { connect, endBodiesAfterEach, inTwoParts } from './fixture';
import { runNode } from './runChild';

const rule = new OkHttpClientTestRule();
const builder = () => new MockResponse.Builder();
const REPLIES: Record<string, () => MockResponse> = {
  '/ok': () => builder().body('ok').build(),
  '/slow': () => builder().body('slow').headersDelay(60).build(),
  '/slow-body': () => builder().body('slow body').bodyDelay(60).build(),
  '/endless': () => inTwoParts('abc'),
  '/large': () =>
    builder()
      .body('x'.repeat(1 << 20))
      .build(),
  '/broken': () => builder().body('abcdef').bodyDelay(10).onResponseBody(new SocketEffect.CloseStream(2)).build(),
  '/cacheable': () => builder().addHeader('Cache-Control: max-age=60').body('ok').build(),
  '/events': () => builder().addHeader('Content-Type: text/event-stream').body('data: late\n\n').bodyDelay(60).build(),
  '/socket': () =>
    builder()
      .webSocketUpgrade({
        onOpen: (webSocket) => void sleep(60).then(() => webSocket.send('late')),
        onClosing: (webSocket) => webSocket.close(1000),
      })
      .build(),
};

describe('a process', () => {
  const newDirectory = temporaryDirectories();
  let script: string;
  beforeAll(async () => void (script = await bundleScript(join(__dirname, 'process.child.ts'), 'sources')));
  endBodiesAfterEach();

  /** What the scenario printed, once it has exited by itself and without complaint. */
  async function run(name: string, protocol: 'h1' | 'h2'): Promise<string> {
    const { server } = await connect(rule, protocol);
    server.dispatcher = (request) => REPLIES[request.target]();
    const { stdout, stderr } = await runNode([
      '--expose-gc',
      script,
      name,
      protocol,
      String(server.url('/')),
      newDirectory(),
    ]);
    expect(stderr).toBe('');
    return stdout.trim();
  }

  test.each([
    ['running call', 'h1', '200'],
    ['running call', 'h2', '200'],
    ['queued call', 'h1', 'slow\nok'],
    ['pending body read', 'h1', 'slow body'],
    ['pending body read', 'h2', 'slow body'],
    ['pending read of a fetch body', 'h1', 'slow body'],
    ['stalled upload, until its call timeout', 'h1', 'InterruptedIOException: timeout'],
    ['web socket', 'h1', 'late\nclosed'],
    ['event source', 'h2', 'late'],
    ['started server', 'h1', 'closed'],
    ['cache write', 'h1', expect.stringMatching(/journal.*,key\.0,key\.1$/)],
  ] as const)('stays for a %s [%s]', async (name, protocol, printed) => {
    expect(await run(name, protocol)).toEqual(printed);
  });

  test.each([
    ['idle connection', 'h1', '1'],
    ['idle connection', 'h2', '1'],
    ['abandoned body', 'h1', '200'],
    ['half-read body', 'h2', 'abc'],
    ['abandoned fetch body', 'h1', '200'],
  ] as const)('does not stay for its %s [%s]', async (name, protocol, printed) => {
    expect(await run(name, protocol)).toBe(printed);
  });

  test('gets back the connection of a fetch body that was collected', async () => {
    expect(await run('collected fetch body', 'h1')).toBe('200');
  });

  test('gives up the cache entry of a body that was collected', async () => {
    expect(await run('collected body on its way to the cache', 'h1')).toBe('1');
  });

  test.each(['h1', 'h2'] as const)('logs the failures that nobody awaits, and survives them [%s]', async (protocol) => {
    expect(await run('failures that nobody awaits', protocol)).toBe('canceled,onFailure,onResponse');
  });
});
