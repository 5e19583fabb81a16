import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Proxy, UnknownHostException } from '@okhttp-ts/okhttp';
import { HeldCertificate } from '@okhttp-ts/okhttp/tls';
import { contentOf } from '../../../parity-tests/support/requestBodies';
import { temporaryDirectories } from '../../../parity-tests/support/temporaryDirectory';
import { describeFailure } from '../../src/okhttp3/curl/internal/failures';
import { Main } from '../../src/okhttp3/curl/Main';

const URL = 'http://localhost/';
const newDirectory = temporaryDirectories();

/** Does all but make the call. */
async function prepare(...args: string[]) {
  const main = new Main();
  main.parse(args);
  return { client: await main.createClient(), request: await main.createRequest() };
}

const requestOf = async (...args: string[]) => (await prepare(...args, URL)).request;

function fileOf(content: Uint8Array | string) {
  const file = join(newDirectory(), 'a file');
  writeFileSync(file, content);
  return file;
}

test.each(['DELETE', 'HEAD', 'POST'])('-X %s needs no data', async (method) => {
  expect((await requestOf('-X', method)).method).toBe(method);
});

test('a value may be attached, or start with a dash', async () => {
  const request = await requestOf('-XPUT', '--referer=r', '-d', '-1');
  expect([request.method, request.header('Referer')]).toEqual(['PUT', 'r']);
  expect((await contentOf(request.body!)).readUtf8()).toBe('-1');
});

test('-H sets User-Agent unless -A does, and Content-Type without data', async () => {
  expect((await requestOf('-H', 'user-agent: h')).header('User-Agent')).toBe('h');
  expect((await requestOf('-H', 'user-agent: h', '-A', 'a')).header('User-Agent')).toBe('a');
  expect((await requestOf('-H', 'Content-Type: a/b')).header('Content-Type')).toBe('a/b');
});

test.each([
  ['empty', Buffer.of()],
  ['UTF-16', Buffer.from('\ufeffa=é\r\n', 'utf16le')],
  ['large', randomBytes(1_100_000)],
])('-d @file sends an %s file unchanged, as often as needed', async (_name, content) => {
  const body = (await requestOf('-d', `@${fileOf(content)}`)).body!;
  expect(await body.contentLength()).toBe(content.length);
  for (let i = 0; i < 2; i++) expect(content.equals((await contentOf(body)).readByteArray())).toBe(true);
});

test('--cacert reads a bundle that Windows saved', async () => {
  const pem = [0, 1].map(() => `# A root\n${new HeldCertificate.Builder().build().certificatePem()}`).join('');
  const { client } = await prepare(
    '--cacert',
    fileOf(Buffer.from(`\ufeff${pem.replaceAll('\n', '\r\n')}`, 'utf16le')),
    URL,
  );
  expect(client.x509TrustManager!.acceptedIssuers).toHaveLength(2);
});

test('options reach the client', async () => {
  const { client } = await prepare(
    '-L',
    '--connect-timeout',
    '3',
    '--read-timeout',
    '0',
    '--call-timeout',
    '.5',
    '-x',
    '',
    URL,
  );
  expect(client).toMatchObject({ connectTimeoutMillis: 3000, readTimeoutMillis: 0, callTimeoutMillis: 500 });
  expect([client.followSslRedirects, client.proxy]).toEqual([true, Proxy.NO_PROXY]);
  expect((await prepare(URL)).client).toMatchObject({ followRedirects: true, followSslRedirects: false });
});

test.each([
  [['-i'], 2, 'No url provided (see --help)'],
  [[URL, URL], 2, 'expected one URL but got 2 arguments (see --help)'],
  [[URL, '-H'], 2, '-H needs a value (see --help)'],
  [[URL, '--fail=yes'], 2, '--fail takes no value (see --help)'],
  [[URL, '--token=secret'], 2, 'unknown option --token (see --help)'],
  [[URL, '-H', 'Authorization secret'], 2, "a header must be written 'Name: value' (see --help)"],
  [[URL, '--read-timeout', '5s'], 2, "--read-timeout needs a number of seconds up to 2147483, not '5s' (see --help)"],
  [[URL, '-X', 'GET', '-d', 'a'], 2, 'invalid request: method GET must not have a request body.'],
  [[URL, '-x', 'user:secret@localhost:0'], 2, '--proxy: invalid proxy port'],
  [['ftp://localhost/'], 3, "invalid URL: Expected URL scheme 'http' or 'https' but was 'ftp'"],
  [[URL, '-d', '@missing'], 26, "cannot read 'missing': no such file or directory"],
  [[URL, '-d', '@.'], 26, "cannot read '.': illegal operation on a directory"],
  [[URL, '--cacert', 'missing'], 77, "--cacert 'missing': no such file or directory"],
])('%j exits with %d', async (args, exitCode, message) => {
  expect(await prepare(...args).catch(describeFailure)).toEqual({ exitCode, message });
});

test('a message is one line without control characters', () => {
  const failure = new UnknownHostException('a:\n  b\x1b[2J\n');
  expect(describeFailure(failure)).toEqual({ exitCode: 6, message: 'UnknownHostException: a: b [2J' });
});
