import net from 'node:net';
import type { ClientFactory } from './Client';

const scratch = Buffer.allocUnsafe(1024 * 1024);

/** One connection that finds a response's length and end, and does nothing else that a client must. */
class Line {
  private readonly socket: net.Socket;
  private remaining = -1;
  private status = 0;
  private length = 0;
  private done: (status: number, length: number, tail: number) => void = () => {};

  constructor(port: number) {
    this.socket = net.connect({
      host: '127.0.0.1',
      port,
      noDelay: true,
      onread: { buffer: scratch, callback: (count) => this.received(count) },
    });
  }

  send(head: string, body: Buffer | null, done: Line['done']): void {
    this.done = done;
    this.socket.write(head, 'latin1');
    if (body !== null) this.socket.write(body);
  }

  private received(count: number): true {
    let start = 0;
    if (this.remaining === -1) {
      start = scratch.indexOf('\r\n\r\n') + 4;
      const head = scratch.toString('latin1', 0, start);
      this.status = parseInt(head.slice(9));
      this.remaining = this.length = Number(/Content-Length: (\d+)/.exec(head)?.[1] ?? 0);
    }
    this.remaining -= count - start;
    if (this.remaining === 0) {
      this.remaining = -1;
      this.done(this.status, this.length, count);
    }
    return true;
  }
}

export const bareSocket: ClientFactory = ({ origin }) => {
  const port = Number(new URL(origin).port);
  const idle: Line[] = [];
  const exchange = <T>(url: string, body: Buffer | null, result: (status: number, length: number, tail: number) => T) =>
    new Promise<T>((resolve) => {
      const line = idle.pop() ?? new Line(port);
      const start = `${body === null ? 'GET' : 'PUT'} ${url.slice(origin.length)} HTTP/1.1\r\nHost: x\r\n`;
      line.send(
        `${start}${body === null ? '' : `Content-Length: ${body.length}\r\n`}\r\n`,
        body,
        (status, length, tail) => {
          idle.push(line);
          resolve(result(status, length, tail));
        },
      );
    });

  return {
    getText: (url) => exchange(url, null, (_status, length, tail) => scratch.toString('utf8', tail - length, tail)),
    download: (url) => exchange(url, null, (_status, length) => length),
    upload: (url, content) => exchange(url, content, (status) => status),
  };
};
