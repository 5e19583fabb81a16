import { join, sep } from 'node:path';
import { ByteString, ForwardingFileSystem, Path } from '@okhttp-ts/okio';
import { FakeFileSystem } from '@okhttp-ts/okio/fakefilesystem';

describe('okio.FileSystemJavaTest', () => {
  test('pathApi', () => {
    const path = Path.get('/home/jesse/todo.txt', false);
    expect(Path.get('/home/jesse').resolve('todo.txt')).toEqual(path);
    expect(Path.get('/home/jesse/todo.txt')).toEqual(path);
    expect([path.isAbsolute, path.isRelative, path.isRoot]).toEqual([true, false, false]);
    expect(path.name).toBe('todo.txt');
    expect(path.nameBytes).toEqual(ByteString.encodeUtf8('todo.txt'));
    expect(path.parent).toEqual(Path.get('/home/jesse'));
    expect(path.volumeLetter).toBeNull();
  });

  test('directorySeparator', () => {
    expect(Path.DIRECTORY_SEPARATOR).toBe(sep);
  });

  // Where the JVM has a File or an NIO path, Node has a string.
  test.each(['javaIoFileToOkioPath', 'nioPathToOkioPath'])('%s', () => {
    const nodePath = join(sep, 'foo', 'bar', 'baz');
    const okioPath = Path.get(sep).resolve('foo').resolve('bar').resolve('baz');
    expect(Path.get(nodePath)).toEqual(okioPath);
    expect(okioPath.toString()).toBe(nodePath);
  });

  test('fakeFileSystemApi', () => {
    const fake = new FakeFileSystem();
    expect(fake.clock.now()).toBeInstanceOf(Date);
    expect(fake.allPaths).toEqual([]);
    expect(fake.openPaths).toEqual([]);
    fake.checkNoOpenFiles();
  });

  test('forwardingFileSystemApi', async () => {
    const log: string[] = [];
    class Logging extends ForwardingFileSystem {
      override onPathParameter(path: Path, functionName: string, parameterName: string) {
        log.push(`${functionName}(${parameterName}=${path})`);
        return path;
      }
    }
    await new Logging(new FakeFileSystem()).metadataOrNull('/');
    expect(log).toEqual(['metadataOrNull(path=/)']);
  });
});
