import type { HeaderLines, Message, Peer, Reply, Scenario, Step } from '../Scenario';
import { GET, get, JESSE, OK, redirect, table } from './common';

const CLOSE: Message = { close: 1000, reason: 'done' };
const ECHO: Reply = { webSocket: { echo: true } };
const DEFLATE = 'Sec-WebSocket-Extensions: permessage-deflate';
const UPGRADE = ['Connection: Upgrade', 'Upgrade: websocket', 'Sec-WebSocket-Accept: {accept}'];

const open = (peer: Peer): Step => ({ webSocket: GET, peer });

/** Sends `messages`, waits for their echoes, and closes. */
const converse = (...messages: Message[]): Step => open({ onOpen: messages, after: messages.length, finish: [CLOSE] });
const HELLO = converse({ text: 'hello' });

/** Accepts the upgrade, sends these bytes, and never reads. */
function frames(hex: string, ...headers: HeaderLines): Reply {
  return { code: 101, headers: [...UPGRADE, ...headers], unframed: true, body: { hex }, onResponseEnd: 'stall' };
}

const MESSAGES: Record<string, Message[]> = {
  'text and binary': [{ text: 'é€😀' }, { binary: { hex: '00ff' } }, { text: 'last' }],
  'empty messages': [{ text: '' }, { binary: '' }],
  'each length encoding': [125, 126, 65_535, 65_536].map((times) => ({ binary: { repeat: 'x', times } })),
};

/** Each is followed by a close frame, which only a well-formed stream reaches. */
const FRAMES: Record<string, string> = {
  fragments: '010161000162800163',
  'a ping between fragments': '0101618900800162',
  'an unrequested pong': '8a0161',
  'a character split across fragments': '0101c38001a9',
  'malformed UTF-8': '8102c328',
  'a padded length': '817e000161',
  'a close without a code': '8800',
  'a close of one byte': '880103',
  'a close with a reserved code': '880203ed',
  'a close with a code out of range': '88021388',
  'a masked frame': '81810000000061',
  'an unknown opcode': '8300',
  'an unknown control opcode': '8b00',
  'a stray continuation': '800161',
  'a message inside a message': '010161810162',
  'a fragmented ping': '0900',
  'a long ping': '897e007e',
  'a negative length': '827f8000000000000000',
  'reserved bit 1': 'c10161',
  'reserved bit 2': 'a10161',
  'reserved bit 3': '910161',
};

const HANDSHAKES: Record<string, Reply> = {
  '200': OK,
  '404': { code: 404 },
  'no Connection': { code: 101, headers: UPGRADE.slice(1) },
  'the wrong Upgrade': { code: 101, headers: [UPGRADE[0], 'Upgrade: h2c', UPGRADE[2]] },
  'no answer': { onResponseStart: 'close' },
};

const EXTENSIONS = ['', '; client_no_context_takeover; server_no_context_takeover', '; server_max_window_bits=15'];

export const webSockets: Scenario[] = [
  { name: 'an echo', over: ['http', 'https', 'h2'], replies: [ECHO], steps: [HELLO] },
  ...table(MESSAGES, (name, messages) => ({ name, replies: [ECHO], steps: [converse(...messages)] })),
  {
    name: 'the server speaks and closes',
    replies: [{ webSocket: { onOpen: [{ text: 'a' }, { close: 4000, reason: 'é' }] } }],
    steps: [open({})],
  },
  {
    name: 'nothing is sent after a close',
    replies: [{ webSocket: {} }],
    steps: [open({ onOpen: [CLOSE, { text: 'late' }, CLOSE] })],
  },
  {
    name: 'a close that is not allowed',
    replies: [{ webSocket: {} }],
    steps: [open({ onOpen: [{ close: 999 }, { close: 1005 }, { close: 1000, reason: 'x'.repeat(124) }, CLOSE] })],
  },
  {
    name: 'a message beyond the queue',
    replies: [{ webSocket: {} }],
    steps: [open({ onOpen: [{ binary: { repeat: 'sixteen bytes...', times: (1 << 20) + 1 } }] })],
  },
  {
    name: 'the client cancels',
    replies: [{ webSocket: { onOpen: [{ text: 'a' }] } }],
    steps: [open({ after: 1, finish: [{ cancel: true }] })],
  },
  { name: 'the server hangs up', replies: [{ ...frames('810161'), onResponseEnd: 'close' }], steps: [open({})] },
  {
    name: 'the server hangs up within a frame',
    replies: [{ ...frames('810561'), onResponseEnd: 'close' }],
    steps: [open({})],
  },
  {
    name: 'a close that is never answered',
    client: { webSocketCloseTimeout: 50 },
    replies: [frames('')],
    steps: [open({ onOpen: [CLOSE] })],
  },
  ...table(FRAMES, (name, hex) => ({
    name: `frames with ${name}`,
    replies: [frames(`${hex}880203e8`)],
    steps: [open({})],
  })),
  ...table(HANDSHAKES, (name, reply) => ({ name: `a handshake with ${name}`, replies: [reply], steps: [open({})] })),
  ...EXTENSIONS.map((parameters) => ({
    name: `permessage-deflate${parameters}`,
    client: { minWebSocketMessageToCompress: 4 },
    replies: [{ ...ECHO, headers: [DEFLATE + parameters] }],
    steps: [
      converse(
        { text: 'a' },
        { text: 'hello hello' },
        { text: 'hello hello' },
        { binary: { repeat: 'ab', times: 9_000 } },
      ),
    ],
  })),
  {
    name: 'compressed frames that share a window',
    replies: [frames('c107f248cdc9c90700c105f200110000880203e8', DEFLATE)],
    steps: [open({})],
  },
  { name: 'a request that names extensions', steps: [{ webSocket: get('/', DEFLATE), peer: {} }] },
  {
    name: 'a ws URL with a subprotocol',
    replies: [ECHO],
    steps: [{ webSocket: get('ws://a.test/', 'Sec-WebSocket-Protocol: chat'), peer: { onOpen: [CLOSE] } }],
  },
  { name: 'after a redirect', replies: [redirect('/b'), ECHO], steps: [HELLO] },
  {
    name: 'after a challenge, with cookies',
    client: { authenticator: JESSE, cookies: true },
    replies: [{ code: 401, headers: ['Set-Cookie: a=b'] }, ECHO],
    steps: [HELLO],
  },
  {
    name: 'past application interceptors only',
    client: { interceptors: ['addRequestHeader'], networkInterceptors: ['throw'] },
    replies: [ECHO],
    steps: [HELLO],
  },
  { name: 'its connection is not reused', replies: [ECHO, OK], steps: [HELLO, GET] },
];
