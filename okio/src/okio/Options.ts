import { IllegalArgumentException, IndexOutOfBoundsException } from '../java/exceptions';
import { wrongType } from '../node/arguments';
import { type ByteString, requireByteString } from './ByteString';

/** A node of the trie: the option that ends here, or -1, and the node that each next byte leads to. */
export interface TrieNode {
  index: number;
  readonly children: Map<number, TrieNode>;
}

/** How far a `select` has come, so that it can go on where it was when more bytes arrive. */
export interface TrieSearch {
  node: TrieNode;
  offset: number;
  match: number;
}

export function startSearch(options: Options): TrieSearch {
  if (!(options instanceof Options)) throw wrongType('options', 'Options or TypedOptions', options);
  return { node: options.trie, offset: 0, match: -1 };
}

/** Alternatives for `BufferedSource.select`, indexed for a single pass over the input. */
export class Options implements Iterable<ByteString> {
  private constructor(
    /** @internal */ readonly byteStrings: readonly ByteString[],
    /** @internal */ readonly trie: TrieNode,
  ) {}

  get size(): number {
    return this.byteStrings.length;
  }

  get(index: number): ByteString {
    if (!(index in this.byteStrings)) {
      throw new IndexOutOfBoundsException(`Index ${index} out of bounds for length ${this.size}`);
    }
    return this.byteStrings[index];
  }

  contains(element: ByteString): boolean {
    return this.indexOf(element) !== -1;
  }

  indexOf(element: ByteString): number {
    return this.byteStrings.findIndex((it) => it.equals(element));
  }

  lastIndexOf(element: ByteString): number {
    return this.byteStrings.findLastIndex((it) => it.equals(element));
  }

  [Symbol.iterator](): Iterator<ByteString> {
    return this.byteStrings[Symbol.iterator]();
  }

  static of(...byteStrings: ByteString[]): Options {
    const root: TrieNode = { index: -1, children: new Map() };
    const seen = new Set<string>();
    byteStrings.forEach((option, index) => {
      requireByteString('option', option);
      if (option.size === 0) throw new IllegalArgumentException('the empty byte string is not a supported option');
      if (seen.has(option.hex())) throw new IllegalArgumentException(`duplicate option: ${option.toString()}`);
      seen.add(option.hex());

      let node = root;
      for (const byte of option.internalArray()) {
        // An earlier option is a prefix of this one, and always wins.
        if (node.index !== -1) return;
        if (!node.children.has(byte)) node.children.set(byte, { index: -1, children: new Map() });
        node = node.children.get(byte)!;
      }
      node.index = index;
    });
    return new Options(byteStrings, root);
  }
}
