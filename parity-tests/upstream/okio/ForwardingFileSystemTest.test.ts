import { type FileSystem, ForwardingFileSystem, IllegalStateException, IOException, Path } from '@okhttp-ts/okio';
import { assertFails } from '../../support/assertions';
import { at, base, fake, fs, link, listed, paths, put, testOn, text } from './AbstractFileSystemTest/fixture';

const test = testOn(['forwarding']);

function forwarding(overrides: Partial<ForwardingFileSystem>, delegate: FileSystem = fs) {
  return Object.assign(new (class extends ForwardingFileSystem {})(delegate), overrides) as ForwardingFileSystem;
}

function logging(log: string[], delegate: FileSystem = fs) {
  const note = (line: string, path: Path) => (log.push(line), path);
  return forwarding(
    {
      onPathParameter: (path, functionName, parameterName) => note(`${functionName}(${parameterName}=${path})`, path),
      onPathResult: (path, functionName) => note(`${functionName}(${path})`, path),
    },
    delegate,
  );
}

function blocking(isBlocked: (path: Path, functionName: string) => boolean) {
  return forwarding({
    onPathParameter(path, functionName) {
      if (isBlocked(path, functionName)) throw new IOException('blocked');
      return path;
    },
  });
}

describe('okio.ForwardingFileSystemTest', () => {
  test('pathBlocking', async () => {
    const guarded = blocking((path) => path.name.includes('blocked'));
    await guarded.createDirectory(at('okay'));
    await assertFails(IOException, () => guarded.createDirectory(at('blocked')), 'blocked');
  });

  test('operationBlocking', async () => {
    const guarded = blocking((_, functionName) => functionName === 'delete');
    await guarded.createDirectory(at('a'));
    await assertFails(IOException, () => guarded.delete(at('a')), 'blocked');
  });

  test('pathMapping', async () => {
    const mapped = (path: Path) => Path.get(`/mapped${path}`);
    const mapping = forwarding({
      onPathParameter: (path) => Path.get(`${path}`.replace(/^\/mapped/, '')),
      onPathResult: mapped,
    });
    await put('source', 'hello');
    await mapping.copy(mapped(at('source')), mapped(at('target')));
    expect(await listed()).toEqual(paths('source', 'target'));
    expect(await mapping.list(base)).toEqual(paths('source', 'target').map(mapped));
    expect([await text('source'), await text('target')]).toEqual(['hello', 'hello']);
  });

  test('pathMappingImpactedBySorting', async () => {
    for (const name of ['az', 'by', 'cx']) await put(name);
    const reversing = forwarding({ onPathResult: (path) => path.parent!.resolve([...path.name].reverse().join('')) });
    expect(await listed()).toEqual(paths('az', 'by', 'cx'));
    expect(await reversing.list(base)).toEqual(paths('xc', 'yb', 'za'));
  });

  test('copyIsNotForwarded', async () => {
    const log: string[] = [];
    const copy = jest.fn();
    await put('source', 'hello');
    await logging(log, forwarding({ copy })).copy(at('source'), at('target'));
    expect(copy).not.toHaveBeenCalled();
    expect([await text('source'), await text('target')]).toEqual(['hello', 'hello']);
    expect(log).toEqual([`source(file=${at('source')})`, `sink(file=${at('target')})`]);
  });

  test('metadataForwardsParameterAndSymlinkTarget', async () => {
    const log: string[] = [];
    await link('source', 'target');
    expect((await logging(log).metadata(at('source'))).symlinkTarget).toEqual(at('target'));
    expect(log).toEqual([`metadataOrNull(path=${at('source')})`, `metadataOrNull(${at('target')})`]);
  });

  test('closeForwards', async () => {
    await forwarding({}, fake).close();
    await assertFails(IllegalStateException, () => fake.list(base));
  });
});
