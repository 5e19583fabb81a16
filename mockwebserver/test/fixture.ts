import { connect } from 'node:net';
import { MockWebServer } from '@okhttp-ts/mockwebserver';
import { Logger, type LogRecord } from '@okhttp-ts/okhttp';

export const GET = 'GET / HTTP/1.1\r\nHost: localhost\r\n\r\n';

export async function startedServer(): Promise<MockWebServer> {
  const server = new MockWebServer();
  await server.start();
  return server;
}

/** Sends `request` on a new socket, and resolves with all that comes back. A reset before the end rejects. */
export function exchange(server: MockWebServer, request: string, { halfClose = true } = {}): Promise<string> {
  return new Promise((resolve, reject) => {
    let received = '';
    const socket = connect(server.port, '127.0.0.1').setEncoding('latin1');
    socket.on('data', (chunk) => (received += chunk)).on('error', reject);
    socket.on('end', () => (socket.destroy(), resolve(received)));
    if (halfClose) socket.end(request);
    else socket.write(request);
  });
}

/** Resolves with the server's next log record, which is then not printed. */
export function nextLogRecord(): Promise<LogRecord> {
  const logger = Logger.getLogger('mockwebserver3.MockWebServer');
  return new Promise((resolve) => {
    logger.addHandler(function handler(record) {
      queueMicrotask(() => logger.removeHandler(handler));
      resolve(record);
    });
  });
}
