/** A unit of time. Conversions drop the fraction, as Java's do. */
export class TimeUnit {
  static readonly NANOSECONDS = new TimeUnit('NANOSECONDS', 1);
  static readonly MICROSECONDS = new TimeUnit('MICROSECONDS', 1e3);
  static readonly MILLISECONDS = new TimeUnit('MILLISECONDS', 1e6);
  static readonly SECONDS = new TimeUnit('SECONDS', 1e9);
  static readonly MINUTES = new TimeUnit('MINUTES', 60e9);
  static readonly HOURS = new TimeUnit('HOURS', 3_600e9);
  static readonly DAYS = new TimeUnit('DAYS', 86_400e9);

  private constructor(
    readonly name: string,
    private readonly nanos: number,
  ) {}

  /** Expresses `duration`, given in `unit`, in this unit. */
  convert(duration: number, unit: TimeUnit): number {
    return Math.trunc(
      unit.nanos >= this.nanos ? duration * (unit.nanos / this.nanos) : duration / (this.nanos / unit.nanos),
    );
  }

  toNanos(duration: number): number {
    return Math.trunc(duration * this.nanos);
  }

  toMillis(duration: number): number {
    return TimeUnit.MILLISECONDS.convert(duration, this);
  }

  toSeconds(duration: number): number {
    return TimeUnit.SECONDS.convert(duration, this);
  }

  toString(): string {
    return this.name;
  }
}
