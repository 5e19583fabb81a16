// Compressed bodies, spelled out because compressors differ from one version to the next.

/** "The quick brown fox jumps over the lazy dog, and then the quick brown fox rests." */
export const FOX = {
  gzip: {
    hex:
      '1f8b08000000000000030bc94855282ccd4cce56482aca2fcf5348cbaf50c82acd2d2856c82f4b2d5228c94855c849acaa5448c94fd7' +
      '5148cc4b0189e48185d17515a5169714eb0100be4251aa50000000',
  },
  br: {
    hex:
      '1b4f00208d94a8e35bba38221d504601bed02593aac2dedce080bd284df2225c658fb1e57cc8724ccb61c535d4b8881f42fc697fb0f9' +
      '1cd1e020a0065300',
  },
  zstd: {
    hex:
      '28b52ffd04582d0200b40354686520717569636b2062726f776e20666f78206a756d7073206f76657220746865206c617a7920646f67' +
      '2c20616e64207468656e72657374732e0200592128bd26149f59f501',
  },
};

/** The letter a, 100,000 times. */
export const GZIPPED_RUN = {
  hex: `1f8b0800000000000003edc13101000000c2a0aceb5fc21a1e4001${'00'.repeat(96)}af0687fae21ba0860100`,
};

export const GZIPPED_NOTHING = { hex: '1f8b080000000000000303000000000000000000' };

/** Two server-sent events. */
export const GZIPPED_EVENTS = { hex: '1f8b08000000000000034b492c49b452c8cf4be5e24a01334bcaf3b9b800a20d4a3f16000000' };
