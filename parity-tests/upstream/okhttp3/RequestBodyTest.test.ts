import { MediaType, RequestBody } from '@okhttp-ts/okhttp';
import { FileSystem, IOException, Path } from '@okhttp-ts/okio';
import { type FileHandle, mkdtemp, open, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assertFails } from '../../support/assertions';
import { contentOf } from '../../support/requestBodies';

describe('okhttp3.CommonRequestBodyTest', () => {
  test('correctContentType', () => {
    const contentType = RequestBody.create('Body', MediaType.get('text/plain')).contentType()!;
    expect(contentType.toString()).toBe('text/plain; charset=utf-8');
    expect(contentType.parameter('charset')).toBe('utf-8');
  });
});

describe('okhttp3.RequestBodyTest', () => {
  let directory: string;
  let handle: FileHandle;

  beforeEach(async () => {
    directory = await mkdtemp(join(tmpdir(), 'RequestBodyTest'));
    await writeFile(join(directory, 'file.txt'), 'Hello');
    handle = await open(join(directory, 'file.txt'));
  });

  afterEach(async () => {
    await handle.close();
    await rm(directory, { recursive: true });
  });

  const expectHello = async (body: RequestBody) => expect((await contentOf(body)).readUtf8()).toBe('Hello');

  test('testFileDescriptor', () => {
    expect(RequestBody.create(handle).contentLength()).toBe(-1);
    expect(RequestBody.create(handle).isOneShot()).toBe(true);
  });

  test('testFileDescriptorRead', () => expectHello(RequestBody.create(handle)));
  test('testFileDescriptorDefaultMediaType', () => expect(RequestBody.create(handle).contentType()).toBeNull());

  test('testFileDescriptorMediaType', () => {
    expect(RequestBody.create(handle, MediaType.get('text/plain')).contentType()).toEqual(MediaType.get('text/plain'));
  });

  test('testFileDescriptorReadTwice', async () => {
    const body = RequestBody.create(handle);
    await expectHello(body);
    await assertFails(IOException, () => contentOf(body));
  });

  test('testFileDescriptorAfterClose', async () => {
    const body = RequestBody.create(handle);
    await handle.close();
    await assertFails(IOException, () => contentOf(body));
  });

  test('testPathRead', () => expectHello(RequestBody.create(Path.get(join(directory, 'file.txt')), FileSystem.SYSTEM)));

  test('testSha256', async () => {
    const hash = await RequestBody.create('Hello').sha256();
    expect(hash.hex()).toBe('185f8db32271fe25f561a6fc938b2e264306ec304eda518007d1764826381969');
  });
});
