import { System } from '@okhttp-ts/okio';

const REDRAW_NANOS = 100e6;
const MAX_BAR_WIDTH = 40;

/** One line on a terminal that follows a download. */
export class ProgressBar {
  private readonly startNs = System.nanoTime();
  private drawnNs = 0;
  private received = 0;

  /** @param total the expected bytes, or -1, which leaves only the count and the rate. */
  constructor(
    private readonly terminal: { readonly columns?: number; write(text: string): unknown },
    private readonly total: number,
  ) {
    this.draw();
  }

  advance(byteCount: number): void {
    this.received += byteCount;
    if (System.nanoTime() - this.drawnNs >= REDRAW_NANOS) this.draw();
  }

  /** Leaves the last figures on the screen. */
  finish(): void {
    this.draw();
    this.terminal.write('\n');
  }

  private draw(): void {
    const { received, total } = this;
    this.drawnNs = System.nanoTime();
    // A line that wraps could not be overwritten.
    const width = (this.terminal.columns || 80) - 1;
    const rate = `${size((received * 1e9) / Math.max(this.drawnNs - this.startNs, 1))}/s`;
    let line = `${size(received)}  ${rate}`;
    if (total > 0) {
      const fraction = Math.min(received / total, 1);
      line = `${String(Math.floor(fraction * 100)).padStart(3)}%  ${size(received)} of ${size(total)}  ${rate}`;
      const barWidth = Math.min(width - 48, MAX_BAR_WIDTH);
      if (barWidth > 0) line = `[${'#'.repeat(fraction * barWidth).padEnd(barWidth)}] ${line}`;
    }
    this.terminal.write(`\r${line.slice(0, width).padEnd(width)}`);
  }
}

function size(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${['B', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}
