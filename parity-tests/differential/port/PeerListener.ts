import { type Response, type WebSocket, WebSocketListener } from '@okhttp-ts/okhttp';
import { type ByteString, IllegalArgumentException } from '@okhttp-ts/okio';
import type { Message, Peer } from '../Scenario';
import * as show from './show';
import { until } from './until';
import { bytesOf } from './values';

/** One end of a WebSocket: follows its script, and notes each callback. */
export class PeerListener extends WebSocketListener {
  private readonly lines: string[] = [];
  private ended = false;
  private received = 0;

  constructor(private readonly script: Peer) {
    super();
  }

  async finish(): Promise<string[]> {
    await until('the WebSocket to end', () => this.ended);
    return this.lines;
  }

  override onOpen(socket: WebSocket, response: Response): void {
    this.lines.push(`onOpen ${show.response(response)}`);
    this.send(socket, this.script.onOpen);
  }

  override onMessage(socket: WebSocket, message: string | ByteString): void {
    this.lines.push(
      `onMessage ${typeof message === 'string' ? `text ${show.text(message)}` : `binary ${show.bytes(message)}`}`,
    );
    if (this.script.echo) socket.send(message);
    if (++this.received === this.script.after) this.send(socket, this.script.finish);
  }

  override onClosing(socket: WebSocket, code: number, reason: string): void {
    this.lines.push(`onClosing ${code} ${reason}`);
    socket.close(code === 1005 ? 1000 : code, null);
  }

  override onClosed(_socket: WebSocket, code: number, reason: string): void {
    this.lines.push(`onClosed ${code} ${reason}`);
    this.ended = true;
  }

  override onFailure(_socket: WebSocket, error: unknown, response: Response | null): void {
    this.lines.push(`onFailure ${show.exception(error)}${response ? ` | ${show.response(response)}` : ''}`);
    this.ended = true;
  }

  private send(socket: WebSocket, messages: Message[] = []): void {
    for (const message of messages) {
      try {
        if ('cancel' in message) socket.cancel();
        else if (!offer(socket, message)) this.lines.push('refused');
      } catch (e) {
        if (!(e instanceof IllegalArgumentException)) throw e;
        this.lines.push(`refused ${show.exception(e)}`);
      }
    }
  }
}

function offer(socket: WebSocket, message: Exclude<Message, { cancel: true }>): boolean {
  if ('text' in message) return socket.send(bytesOf(message.text).utf8());
  if ('binary' in message) return socket.send(bytesOf(message.binary));
  return socket.close(message.close, message.reason ?? null);
}
