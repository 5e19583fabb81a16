import type { Http2Stream } from './Http2Stream';

/**
 * A connection's open streams by ID. The tables that a `Map` outgrows keep their values until a full
 * collection, so each stream is in a cell that is emptied when it leaves.
 */
export class StreamTable {
  private readonly cells = new Map<number, { stream: Http2Stream | undefined }>();

  get size(): number {
    return this.cells.size;
  }

  get(id: number): Http2Stream | undefined {
    return this.cells.get(id)?.stream;
  }

  set(id: number, stream: Http2Stream): void {
    this.cells.set(id, { stream });
  }

  delete(id: number): void {
    const cell = this.cells.get(id);
    if (cell === undefined) return;
    cell.stream = undefined;
    this.cells.delete(id);
  }

  clear(): void {
    this.cells.clear();
  }

  *values(): Generator<Http2Stream> {
    for (const cell of this.cells.values()) yield cell.stream!;
  }
}
