import { requireNumber } from '@okhttp-ts/okio/internal';

/** The parameters that one side of an HTTP/2 connection announces in SETTINGS frames. */
export class Settings {
  /** Bit `id` tells whether that setting has a value. */
  private _set = 0;
  private readonly values: number[] = new Array<number>(Settings.COUNT).fill(0);

  /** -1 if it is not set. */
  get headerTableSize(): number {
    return this.getOr(Settings.HEADER_TABLE_SIZE, -1);
  }

  get initialWindowSize(): number {
    return this.getOr(Settings.INITIAL_WINDOW_SIZE, Settings.DEFAULT_INITIAL_WINDOW_SIZE);
  }

  clear(): void {
    this._set = 0;
    this.values.fill(0);
  }

  /** An unknown `id` is ignored. */
  set(id: number, value: number): this {
    requireNumber('id', id);
    requireNumber('value', value);
    if (id >= 0 && id < Settings.COUNT) {
      this._set |= 1 << id;
      this.values[id] = value;
    }
    return this;
  }

  isSet(id: number): boolean {
    return (this._set & (1 << id)) !== 0;
  }

  /** 0 if it is not set. */
  get(id: number): number {
    return this.values[id];
  }

  /** How many settings have a value. */
  size(): number {
    return this.values.filter((_, id) => this.isSet(id)).length;
  }

  getEnablePush(defaultValue: boolean): boolean {
    return this.getOr(Settings.ENABLE_PUSH, Number(defaultValue)) === 1;
  }

  getMaxConcurrentStreams(): number {
    return this.getOr(Settings.MAX_CONCURRENT_STREAMS, 0x7fffffff);
  }

  getMaxFrameSize(defaultValue: number): number {
    return this.getOr(Settings.MAX_FRAME_SIZE, defaultValue);
  }

  getMaxHeaderListSize(defaultValue: number): number {
    return this.getOr(Settings.MAX_HEADER_LIST_SIZE, defaultValue);
  }

  /** Takes over every value that `other` has. */
  merge(other: Settings): void {
    for (let id = 0; other._set >> id !== 0; id++) {
      if (other.isSet(id)) this.set(id, other.get(id));
    }
  }

  private getOr(id: number, defaultValue: number): number {
    return this.isSet(id) ? this.values[id] : defaultValue;
  }

  static readonly DEFAULT_INITIAL_WINDOW_SIZE = 65_535;

  static readonly HEADER_TABLE_SIZE = 1;
  static readonly ENABLE_PUSH = 2;
  static readonly MAX_CONCURRENT_STREAMS = 3;
  static readonly INITIAL_WINDOW_SIZE = 4;
  static readonly MAX_FRAME_SIZE = 5;
  static readonly MAX_HEADER_LIST_SIZE = 6;

  static readonly COUNT = 10;
}
