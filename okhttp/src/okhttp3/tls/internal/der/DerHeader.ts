/** What precedes each value: its type and its size. */
export class DerHeader {
  constructor(
    /** One of the `TAG_CLASS_` constants: the namespace of `tag`. */
    readonly tagClass: number,
    readonly tag: number,
    /** True if the content is made of further values. */
    readonly constructed: boolean,
    readonly length: number,
  ) {}

  get isEndOfData(): boolean {
    return this.tagClass === DerHeader.TAG_CLASS_UNIVERSAL && this.tag === DerHeader.TAG_END_OF_CONTENTS;
  }

  toString(): string {
    return `${this.tagClass}/${this.tag}`;
  }

  static readonly TAG_CLASS_UNIVERSAL = 0x00;
  static readonly TAG_CLASS_APPLICATION = 0x40;
  static readonly TAG_CLASS_CONTEXT_SPECIFIC = 0x80;
  static readonly TAG_CLASS_PRIVATE = 0xc0;
  static readonly TAG_END_OF_CONTENTS = 0;
}
