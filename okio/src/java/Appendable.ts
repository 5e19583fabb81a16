/** Something that takes text in pieces. */
export interface Appendable {
  /** Null is written as `null`. */
  append(text: string | null, beginIndex?: number, endIndex?: number): this;
}
