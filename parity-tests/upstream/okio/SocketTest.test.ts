import { Buffer, InterruptedIOException, IOException, Okio, type Socket, SocketException } from '@okhttp-ts/okio';
import { Socket as NetSocket } from 'node:net';
import { assertFails, assertThrows } from '../../support/assertions';
import { forEachParameter } from './shared/fixtures';
import { tcpPairs } from './shared/sockets';
import { SHORT, stopwatch } from './shared/time';

/** One end of a conversation in lines. */
function party(socket: Socket) {
  const [source, sink] = [Okio.buffer(socket.source), Okio.buffer(socket.sink)];
  return {
    socket,
    source,
    sink,
    say: (line: string) => sink.writeUtf8(`${line}\n`).flush(),
    hear: async (line: string) => expect(await source.readUtf8LineStrict()).toBe(line),
  };
}
type Party = ReturnType<typeof party>;

describe('okio.SocketTest', () => {
  const newPair = tcpPairs();
  const factories = {
    Default: async () => (await newPair()).map((socket) => Okio.socket(socket)),
    Pipes: async () => Okio.inMemorySocketPair(1024),
  };

  forEachParameter(factories, (it, create) => {
    const conversation = (name: string, body: (local: Party, peer: Party) => Promise<unknown>) =>
      it(name, async () => {
        const [local, peer] = (await create()).map(party);
        await body(local, peer);
      });

    conversation('happyPath', async (local, peer) => {
      for (const [i, line] of ['one', 'two', 'three', 'four'].entries()) {
        const [speaker, listener] = i % 2 === 0 ? [peer, local] : [local, peer];
        await speaker.say(line);
        await listener.hear(line);
      }
    });

    for (const [name, roles] of Object.entries({
      sourceIsReadableAfterSinkIsClosed: (local: Party, peer: Party) => [peer, local],
      sinkIsWritableAfterSourceIsClosed: (local: Party, peer: Party) => [local, peer],
    })) {
      conversation(name, async (local, peer) => {
        const [speaker, listener] = roles(local, peer);
        await speaker.source.close();
        await listener.sink.close();
        await speaker.say('Hello');
        await listener.hear('Hello');
        await speaker.sink.close();
        await listener.source.close();
      });
    }

    conversation('localCancelCausesSubsequentReadToFail', async (local, peer) => {
      await peer.say('Hello');
      local.socket.cancel();
      await assertFails(IOException, () => local.source.readUtf8Line());
    });

    conversation('localCancelCausesSubsequentWriteToFail', async (local) => {
      local.socket.cancel();
      await assertFails(IOException, () => local.say('Hello'));
    });

    conversation('peerCloseCausesSubsequentLocalReadToFail', async (local, peer) => {
      await peer.sink.close();
      await assertFails(IOException, () => local.source.readUtf8LineStrict());
    });

    conversation('peerCancelCausesSubsequentLocalReadToFail', async (local, peer) => {
      peer.socket.cancel();
      await assertFails(IOException, () => local.source.readUtf8LineStrict());
    });

    conversation('readTimeout', async ({ source }) => {
      const watch = stopwatch();
      source.timeout().timeout(SHORT);
      await assertFails(InterruptedIOException, () => source.readUtf8Line());
      watch.expectElapsed(SHORT);
    });

    conversation('writeTimeout', async ({ sink }) => {
      const watch = stopwatch();
      sink.timeout().timeout(SHORT);
      await assertFails(InterruptedIOException, () => sink.write(new Uint8Array(16 * 1024 * 1024)));
      watch.expectElapsed(SHORT);
    });
  });

  // Node cannot shut input down, so that counts as done once reads end although the peer has not.
  test.each([
    ['closeSourceDoesNotCloseJavaNetSocket', ['source']],
    ['closeSinkDoesNotCloseJavaNetSocket', ['sink']],
    ['closeSourceIsIdempotent', ['source', 'source']],
    ['closeSinkIsIdempotent', ['sink', 'sink']],
  ] as const)('%s', async (_, sides) => {
    const [near, far] = await newPair();
    const socket = Okio.socket(near);
    for (const side of sides) {
      far.write('a');
      await socket[side].close();
      expect(await socket.source.read(new Buffer(), 1)).toBe(side === 'source' ? -1 : 1);
      expect(near.writableEnded).toBe(side === 'sink');
      expect(near.destroyed).toBe(false);
    }
  });

  test.each([
    ['closeSourceThenSinkClosesJavaNetSocket', ['source', 'sink'], false],
    ['closeSinkThenSourceClosesJavaNetSocket', ['sink', 'source'], false],
    ['closeSinkThenSourceClosesJavaNetSocketEvenIfStreamsAlreadyClosed', ['sink', 'source'], true],
  ] as const)('%s', async (_, sides, shutDownFirst) => {
    const [near] = await newPair();
    const socket = Okio.socket(near);
    if (shutDownFirst) near.pause().end();
    for (const side of sides) {
      expect(near.destroyed).toBe(false);
      await socket[side].close();
    }
    expect(near.destroyed).toBe(true);
  });

  test('cannotCreateOkioSocketFromClosedJavaNetSocket', async () => {
    const [near] = await newPair();
    assertThrows(SocketException, () => Okio.socket(near.destroy()), 'Socket is closed');
  });

  test('cannotCreateOkioSocketFromUnconnectedJavaNetSocket', () => {
    assertThrows(SocketException, () => Okio.socket(new NetSocket()), 'Socket is not connected');
  });
});
