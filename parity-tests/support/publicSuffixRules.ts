/** Lists the rules that `tldts` ships, by walking the trie that holds them. */
export function publicSuffixRules(): { rules: string[]; exceptions: string[] } {
  const trie = require('tldts/dist/cjs/src/data/trie.js');
  let offset = 0;
  const labels = Array.from<number, string>(trie.edgeLength, (length) =>
    trie.labelText.slice(offset, (offset += length)),
  );

  function* walk(node: number, suffix: string[]): Generator<string> {
    if (trie.nodeFlags[node] !== 0) yield suffix.join('.');
    for (let edge = trie.edgeStart[node]; edge < trie.edgeStart[node + 1]; edge++) {
      yield* walk(trie.edgeChild[edge], [labels[edge], ...suffix]);
    }
  }
  // The trie adds the parent of each wildcard, which the list does not have.
  const all = new Set(walk(trie.rulesRoot, []));
  return { rules: [...all].filter((rule) => !all.has(`*.${rule}`)), exceptions: [...walk(trie.exceptionsRoot, [])] };
}
