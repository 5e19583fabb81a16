import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { MockResponse, type MockWebServer } from '@okhttp-ts/mockwebserver';
import { HandshakeCertificates, HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { Buffer as OkioBuffer } from '@okhttp-ts/okio';
import { OkHttpClientTestRule } from '../../../parity-tests/support/OkHttpClientTestRule';
import { RawServer } from '../../../parity-tests/support/RawServer';

jest.setTimeout(120_000);

const NODE_ARGS = ['-r', join(__dirname, 'register.js'), join(__dirname, '../../src/okcurl.ts')];
const BINARY = randomBytes(300_000);
const rule = new OkHttpClientTestRule();
let directory: string;
let server: MockWebServer;

beforeAll(() => (directory = mkdtempSync(join(tmpdir(), 'okcurl-'))));
afterAll(() => rmSync(directory, { recursive: true }));
beforeEach(async () => (server = await rule.newServer()));

const launch = (command: string, args: string[]) =>
  spawn(command, args, { cwd: directory, env: { PATH: process.env.PATH, COMPILED_DIRECTORY: directory } });
const start = (...args: string[]) => launch(process.execPath, [...NODE_ARGS, ...args]);

async function outcome(child: ReturnType<typeof start>) {
  const [stdout, stderr, [code]] = await Promise.all([buffer(child.stdout), text(child.stderr), once(child, 'close')]);
  return { stdout, stderr, code };
}

const okcurl = (...args: string[]) => outcome(start(...args));
const url = () => server.url('/').toString();

function enqueueBinary() {
  const body = new OkioBuffer();
  body.write(BINARY);
  server.enqueue(new MockResponse.Builder().body(body).build());
}

async function assertExit(code: number, message: RegExp, ...args: string[]) {
  const result = await okcurl(...args);
  expect(result.stderr).toMatch(/^okcurl: .+\n$/);
  expect(result.stderr).toMatch(message);
  expect(result.code).toBe(code);
  return result.stdout.toString();
}

test('binary output is exact, with logs apart from it', async () => {
  enqueueBinary();
  const { stdout, stderr, code } = await okcurl('-v', url());
  expect(stdout.equals(BINARY)).toBe(true);
  expect(stderr).toMatch(/^\[\d+ ms] callEnd$/m);
  expect(code).toBe(0);
});

test('-d @- sends standard input, and -i shows the head of even a 404', async () => {
  server.enqueue(new MockResponse({ code: 404, body: 'no' }));
  const child = start('-id', '@-', url());
  child.stdin.end(BINARY);
  const stdout = Buffer.from('HTTP/1.1 404 Client Error\nContent-Length: 2\n\nno');
  expect(await outcome(child)).toEqual({ stdout, stderr: '', code: 0 });
  expect(BINARY.equals((await server.takeRequest()).body!.toByteArray())).toBe(true);
});

test('a closed pipe ends an endless download quietly', async () => {
  await using endless = await RawServer.start((socket) => {
    const pour = () => socket.write(BINARY, (error) => error || pour());
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    pour();
  });
  const child = start(endless.url);
  await once(child.stdout, 'data');
  child.stdout.destroy();
  expect(await Promise.all([text(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
});

test('-o writes a file, silently without a terminal, and -x goes through a proxy', async () => {
  enqueueBinary();
  const result = await okcurl('-o', 'out.bin', '-x', `127.0.0.1:${server.port}`, 'http://localhost:1/a');
  expect(result).toEqual({ stdout: Buffer.of(), stderr: '', code: 0 });
  expect(readFileSync(join(directory, 'out.bin')).equals(BINARY)).toBe(true);
  expect((await server.takeRequest()).target).toBe('http://localhost:1/a');
});

const hasScript = spawnSync('script', ['--version']).stdout?.includes('util-linux');

(hasScript ? test : test.skip)('-o shows a progress bar on a terminal', async () => {
  enqueueBinary();
  const command = [process.execPath, ...NODE_ARGS, '-o', 'bar.bin', url()].map((it) => `'${it}'`).join(' ');
  const { stdout, code } = await outcome(launch('script', ['-qec', command, '/dev/null']));
  expect(stdout.toString()).toMatch(/^\r\[ +] {3}0% {2}0 B of 293.0 KiB/);
  expect(stdout.toString()).toMatch(/\r\[#+] 100% {2}293.0 KiB of 293.0 KiB {2}[\d.]+ \w+\/s *\r\n$/);
  expect(readFileSync(join(directory, 'bar.bin')).equals(BINARY)).toBe(true);
  expect(code).toBe(0);
});

describe('over TLS', () => {
  const certificate = () => new HeldCertificate.Builder().addSubjectAlternativeName(server.hostName).build();

  beforeEach(() => {
    const held = certificate();
    server.useHttps(new HandshakeCertificates.Builder().heldCertificate(held).build().sslSocketFactory());
    server.enqueue(new MockResponse({ body: 'secret' }));
    writeFileSync(join(directory, 'ca.pem'), certificate().certificatePem() + held.certificatePem());
  });

  test('--cacert trusts a bundle, and --frames and --sslDebug log', async () => {
    const { stdout, stderr, code } = await okcurl('--cacert', 'ca.pem', '--frames', '--sslDebug', url());
    expect([stdout.toString(), code]).toEqual(['secret', 0]);
    expect(stderr).toMatch(/^>> 0x00000003 +\d+ HEADERS +END_STREAM\|END_HEADERS$/m);
    expect(stderr).toMatch(/^TLS: TLSv1.3 TLS_\w+\nTLS: certificate CN=/m);
  });

  test('an unknown certificate exits with 60, unless -k', async () => {
    await assertExit(60, /SSLHandshakeException/, url());
    expect((await okcurl('-k', url())).stdout.toString()).toBe('secret');
  });
});

describe('a failure is one line and an exit code', () => {
  test('2 for a wrong option', () => assertExit(2, /unknown option --nope/, '--nope', url()));

  test('7 for a refused connection', async () => {
    const closed = url();
    await server.close();
    await assertExit(7, /ConnectException/, closed);
  });

  test('22 for --fail, which leaves the file alone', async () => {
    server.enqueue(new MockResponse({ code: 500, body: 'oops' }));
    writeFileSync(join(directory, 'kept'), 'before');
    await assertExit(22, /answered 500/, '--fail', '-o', 'kept', url());
    expect(readFileSync(join(directory, 'kept'), 'utf8')).toBe('before');
  });

  test('23 for a file that cannot be written', async () => {
    enqueueBinary();
    await assertExit(23, /cannot write 'no\/out': no such file or directory$/m, '-o', 'no/out', url());
  });

  test('28 for a timeout', async () => {
    await using silent = await RawServer.start(() => {});
    await assertExit(28, /timeout/, '--call-timeout', '0.2', silent.url);
  });

  test('56 for a body that is cut short', async () => {
    await using cut = await RawServer.start((socket) => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\npart'));
    expect(await assertExit(56, /unexpected end of stream/, cut.url)).toBe('part');
  });
});

test('without arguments it shows its help, and exits with 2', async () => {
  const { stdout, code } = await okcurl();
  expect(stdout.toString()).toMatch(/^Usage: okcurl [^]*-x, --proxy <url>/);
  expect(code).toBe(2);
});
