import { setImmediate } from 'node:timers/promises';
import { MockWebServer, type RecordedRequest } from '@okhttp-ts/mockwebserver';
import { InetAddress, Level, Logger, Protocol, ServerSocket, type Socket } from '@okhttp-ts/okhttp';
import type { Server } from '../Scenario';
import type { RunningServer } from '../Side';
import { handshakeCertificates } from './certificates';
import { Script } from './Script';
import * as show from './show';
import { until } from './until';

// Scenarios provoke its warnings on purpose.
Logger.getLogger('mockwebserver3.MockWebServer').level = Level.OFF;

class WatchedServerSocket extends ServerSocket {
  readonly accepted: Socket[] = [];

  override async accept(): Promise<Socket> {
    const socket = await super.accept();
    this.accepted.push(socket);
    return socket;
  }
}

/** Starts a MockWebServer that plays a scenario's script. */
export async function startServer(spec: Server): Promise<RunningServer> {
  const server = new MockWebServer();
  const script = new Script(spec.replies);
  const socket = new WatchedServerSocket();
  server.dispatcher = script;
  server.serverSocketFactory = { createServerSocket: () => socket };
  server.protocolNegotiationEnabled = !spec.noAlpn;
  if (spec.protocols) server.protocols = spec.protocols.map((it) => Protocol.get(it));
  if (spec.bodyLimit !== undefined) server.bodyLimit = spec.bodyLimit;
  if (spec.certificate) server.useHttps(handshakeCertificates(['root'], spec.certificate).build().sslSocketFactory());
  if (spec.clientAuth === 'request') server.requestClientAuth();
  if (spec.clientAuth === 'require') server.requireClientAuth();
  await server.start(InetAddress.getLoopbackAddress(), 0);

  const counts = {
    requests: () => script.dispatched,
    closed: () => socket.accepted.filter((it) => it.isClosed).length,
  };
  return {
    port: server.port,
    async wait(wait) {
      await until(`${wait.count} ${wait.until}`, () => counts[wait.until]() >= wait.count);
      await setImmediate();
    },
    async close() {
      const peers = await script.finishPeers().finally(() => server.close());
      const lines = [];
      for (let it; (it = await server.takeRequest(0));) lines.push(describe(it));
      return [...lines, ...peers];
    },
  };
}

function describe(request: RecordedRequest): string {
  let line = `${request.connectionIndex}.${request.exchangeIndex} ${request.requestLine} | ${request.url}`;
  line += show.headers(request.headers);
  if (request.chunkSizes) line += ` | chunks ${show.list(request.chunkSizes)}`;
  if (request.body) line += ` | body ${request.bodySize} ${show.bytes(request.body)}`;
  if (request.handshake)
    line += ` | ${show.handshake(request.handshake)} SNI ${show.list(request.handshakeServerNames)}`;
  if (request.failure) line += ` | failure ${show.exception(request.failure)}`;
  return line;
}
