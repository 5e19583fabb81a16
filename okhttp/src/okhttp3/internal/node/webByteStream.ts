/** What `webByteStream` reads. Its chunks are not empty, and are the stream's to keep. */
export interface Chunks {
  next(): Promise<IteratorResult<Uint8Array>>;
  cancel(): Promise<void>;
}

/** A web stream of bytes, as `fetch` and `Blob` give: it also serves BYOB readers, and reads only on demand. */
export function webByteStream(chunks: Chunks): ReadableStream<Uint8Array> {
  let canceled = false;
  return new ReadableStream({
    type: 'bytes',
    async pull(controller) {
      const next = await chunks.next();
      if (canceled) return;
      if (next.done) {
        controller.close();
        (controller.byobRequest as { respond(byteCount: number): void } | null | undefined)?.respond(0);
      } else {
        // The stream takes a chunk's whole `ArrayBuffer`, which may hold other bytes too.
        const chunk = next.value;
        controller.enqueue(chunk.length === chunk.buffer.byteLength ? chunk : new Uint8Array(chunk));
      }
    },
    cancel() {
      canceled = true;
      return chunks.cancel();
    },
  });
}
