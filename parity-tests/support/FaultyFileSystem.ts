import { type Buffer, ForwardingFileSystem, ForwardingSink, IOException, type Path, type Sink } from '@okhttp-ts/okio';

type Operation = 'write' | 'delete' | 'rename';

/** Fails the writes, deletes and renames of chosen files. */
export class FaultyFileSystem extends ForwardingFileSystem {
  private readonly faults = new Set<string>();

  setFaulty(operation: Operation, file: Path, faulty: boolean): void {
    this.faults[faulty ? 'add' : 'delete'](`${operation} ${file}`);
  }

  protected check(operation: Operation, file: Path | string): void {
    if (this.faults.has(`${operation} ${file}`)) throw new IOException('boom!');
  }

  override async atomicMove(source: Path | string, target: Path | string) {
    this.check('rename', source);
    this.check('rename', target);
    await super.atomicMove(source, target);
  }

  override async delete(path: Path | string, mustExist?: boolean) {
    this.check('delete', path);
    await super.delete(path, mustExist);
  }

  override async appendingSink(file: Path | string, mustExist?: boolean): Promise<Sink> {
    return new CheckedSink(await super.appendingSink(file, mustExist), () => this.check('write', file));
  }

  override async sink(file: Path | string, mustCreate?: boolean): Promise<Sink> {
    return new CheckedSink(await super.sink(file, mustCreate), () => this.check('write', file));
  }
}

class CheckedSink extends ForwardingSink {
  constructor(
    delegate: Sink,
    private readonly check: () => void,
  ) {
    super(delegate);
  }

  override write(source: Buffer, byteCount: number) {
    this.check();
    return super.write(source, byteCount);
  }
}
