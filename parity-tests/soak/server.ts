// The soak's servers: Node's own, so that they share no code with the client. Each fault is the one in the call's plan.
import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import { constants, gzipSync } from 'node:zlib';
import { contentOf, ORIGINS, type Plan, planOf } from './plan';

export interface ServerSetup {
  seed: number;
  key: string;
  cert: string;
}

export interface ServerState {
  /** By origin, with `calm-` before those that have no faults. */
  ports: Record<string, number>;
  sockets: number;
  problems: string[];
}

type Request = http.IncomingMessage | http2.Http2ServerRequest;
/** What the two protocols' responses have in common. */
type Response = http.ServerResponse & { stream?: http2.ServerHttp2Stream };

const state: ServerState = { ports: {}, sockets: 0, problems: [] };
/** The socket that faces the client, by the two ports that a request shows. */
const tcpSockets = new Map<string, Socket>();
const keyOf = (socket: Socket) => `${socket.localPort} ${socket.remotePort}`;
const ignore = () => {};

function handle(seed: number, request: Request, response: Response): void {
  const plan = planOf(seed, Number(request.headers['x-call']));
  const tcp = tcpSockets.get(keyOf(request.socket));
  request.on('error', ignore);
  response.on('error', ignore);
  if (plan.fault === 'early') return void setImmediate(respond, plan, request, response, tcp);

  const chunks: Buffer[] = [];
  request.on('data', (chunk: Buffer) => chunks.push(chunk));
  request.on('end', () => {
    // Node ends the request of a stream that was reset, too.
    if (response.stream?.closed || response.stream?.destroyed) return;
    const whole = plan.upload !== 'stalled' && plan.upload !== 'failing';
    if (request.method === 'POST' && !(whole && Buffer.concat(chunks).equals(contentOf(plan.id, plan.uploadSize)))) {
      state.problems.push(
        `the server got a wrong upload of ${Buffer.concat(chunks).length} bytes: ${JSON.stringify(plan)}`,
      );
    }
    if (plan.reply === 'slow') setTimeout(respond, plan.millis, plan, request, response, tcp);
    else setImmediate(respond, plan, request, response, tcp);
  });
}

function respond(plan: Plan, request: Request, response: Response, tcp: Socket | undefined): void {
  const { stream } = response;
  if (stream?.closed || stream?.destroyed) return;
  const { NGHTTP2_REFUSED_STREAM, NGHTTP2_INTERNAL_ERROR } = http2.constants;
  const drop = () => void (tcp?.destroyed === false && (plan.millis % 2 ? tcp.resetAndDestroy() : tcp.destroy()));

  if (plan.fault === 'stall') return;
  if (plan.fault === 'drop') return drop();
  if (plan.fault === 'dropLater') setTimeout(drop, plan.millis);
  if (plan.fault === 'reset')
    return stream ? stream.close(plan.millis % 2 ? NGHTTP2_REFUSED_STREAM : NGHTTP2_INTERNAL_ERROR) : drop();
  if (plan.fault === 'goAway') {
    if (stream) stream.session?.close();
    else response.setHeader('Connection', 'close');
  }
  if (plan.reply === 'redirect' && request.url !== '/moved') {
    return void response.writeHead(plan.upload === 'bytes' ? 307 : 303, { Location: '/moved' }).end('moved');
  }
  if (plan.reply === 'hints') response.writeEarlyHints({ link: '</a>; rel=preload' });

  let body = contentOf(plan.contentId, plan.responseSize);
  response.setHeader('X-Content', plan.contentId);
  if (plan.reply === 'cacheable') response.setHeader('Cache-Control', 'max-age=1');
  else response.setHeader('Cache-Control', 'no-store');
  if (plan.reply === 'gzip') {
    body = gzipSync(body, { level: constants.Z_BEST_SPEED });
    response.setHeader('Content-Encoding', 'gzip');
  }
  if (plan.reply !== 'chunked') response.setHeader('Content-Length', body.length);

  const half = body.length >> 1;
  if (plan.fault === 'stallBody') response.write(body.subarray(0, half));
  else if (plan.fault === 'resetBody')
    response.write(body.subarray(0, half), () => (stream ? stream.destroy(new Error()) : drop()));
  else if (plan.reply === 'chunked') response.write(body.subarray(0, half), () => response.end(body.subarray(half)));
  else response.end(body);
}

async function listen(server: Server): Promise<number> {
  await once(server.listen({ port: 0, host: '127.0.0.1', backlog: 4096 }), 'listening');
  return (server.address() as AddressInfo).port;
}

/** Connections are dropped at a relay, so that no socket is closed under Node's TLS and HTTP/2, which can crash them. */
function relayTo(port: number): Server {
  return createServer({ noDelay: true }, (front) => {
    const back = connect({ port, host: '127.0.0.1', noDelay: true }, () => {
      const key = `${port} ${back.localPort}`;
      tcpSockets.set(key, front);
      back.on('close', () => tcpSockets.get(key) === front && tcpSockets.delete(key));
    });
    front.pipe(back).pipe(front);
    front.on('error', ignore).on('close', () => back.destroy());
    back.on('error', ignore).on('close', () => front.destroySoon());
  });
}

async function start({ seed, key, cert }: ServerSetup): Promise<void> {
  const handler = (request: Request, response: unknown) => handle(seed, request, response as Response);
  const h1 = { keepAliveTimeout: 0 };
  // These limits are against hostile clients, and a soak resets streams as fast as one.
  const h2 = { maxSessionMemory: 1000, maxSessionRejectedStreams: 1e9, maxSessionInvalidFrames: 1e9 };
  // Node's own reply to `Expect` throws if the stream was reset as it arrived.
  const invite = (request: http2.Http2ServerRequest, response: http2.Http2ServerResponse): void => {
    if (!request.stream.destroyed && !request.stream.closed) response.writeContinue();
    handler(request, response);
  };
  const create: Record<Plan['origin'], () => Server> = {
    h1: () => http.createServer(h1, handler),
    'h1-tls': () => https.createServer({ ...h1, key, cert }, handler),
    h2: () => http2.createServer(h2, handler).on('checkContinue', invite),
    'h2-tls': () => http2.createSecureServer({ ...h2, key, cert }, handler).on('checkContinue', invite),
  };
  for (const name of ORIGINS.flatMap((it) => [it, `calm-${it}`])) {
    const origin = create[name.replace('calm-', '') as Plan['origin']]();
    const server = name.startsWith('calm-') ? origin : relayTo(await listen(origin));
    server.prependListener('connection', (socket: Socket) => {
      state.sockets++;
      socket.on('close', () => state.sockets--);
    });
    state.ports[name] = await listen(server);
  }
}

// The first message is the setup. Each is answered with the state.
process.on('message', (setup: ServerSetup | 'state') => {
  void Promise.resolve(setup === 'state' || start(setup)).then(() => process.send!(state));
});
process.on('disconnect', () => process.exit());
