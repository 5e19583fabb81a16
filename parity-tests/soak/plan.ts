// What each call of a soak does. The client and the server both derive it from the seed and the call's number.

export const ORIGINS = ['h1', 'h1-tls', 'h2', 'h2-tls'] as const;

// In each table, a choice's value is its weight.
const REPLIES = { plain: 10, chunked: 4, gzip: 3, redirect: 1, hints: 1, slow: 1, cacheable: 1 };
const FAULTS = {
  none: 40,
  reset: 2,
  resetBody: 2,
  stall: 1,
  stallBody: 1,
  goAway: 1,
  drop: 0.3,
  dropLater: 0.3,
  early: 1,
};
const STARTS = { execute: 5, enqueue: 3, fetch: 2 };
const UPLOADS = { none: 24, bytes: 8, stream: 4, expectContinue: 1, stalled: 0.5, failing: 0.5 };
const READS = {
  bytes: 12,
  iterate: 4,
  webStream: 1,
  nodeStream: 1,
  close: 1,
  partial: 1,
  closeWhileReading: 1,
  abandon: 0.2,
};
const ABORTS = { none: 20, signal: 3, cancel: 2, callTimeout: 1 };
export const EVENTS = [
  'callStart',
  'dispatcherQueueStart',
  'dispatcherQueueEnd',
  'dnsStart',
  'connectStart',
  'secureConnectStart',
  'connectEnd',
  'connectionAcquired',
  'requestHeadersEnd',
  'requestBodyStart',
  'requestBodyEnd',
  'responseHeadersEnd',
  'followUpDecision',
  'responseBodyStart',
  'responseBodyEnd',
  'connectionReleased',
] as const;

export type Plan = ReturnType<typeof planOf>;

export function planOf(seed: number, id: number) {
  let state = mix(mix(seed) + id);
  const random = () => mix((state = (state + 0x9e3779b9) | 0)) / 2 ** 32;
  const below = (limit: number) => Math.floor(random() * limit);
  const pick = <K extends string>(weights: Record<K, number>): K => {
    const entries = Object.entries(weights) as [K, number][];
    let left = random() * entries.reduce((sum, [, weight]) => sum + weight, 0);
    return entries.find(([, weight]) => (left -= weight) < 0)![0];
  };
  const size = () => below(Number(pick({ 3: 1, 2_000: 16, 40_000: 2.5, 400_000: 0.5 })));

  // Calm origins have no faults, so there every failure that the call did not ask for is a bug.
  const calm = random() < 0.35;
  const reply = pick(REPLIES);
  const upload = reply === 'cacheable' ? 'none' : pick(UPLOADS);
  const abort = upload === 'stalled' ? pick({ ...ABORTS, none: 0 }) : pick(ABORTS);
  // Calls that may be answered from the cache share a few bodies.
  const contentId = reply === 'cacheable' ? -1 - below(40) : id;
  return {
    id,
    origin: pick({ h1: 5, 'h1-tls': 1, h2: 4, 'h2-tls': 2 }),
    calm,
    reply,
    fault: calm ? 'none' : pick(FAULTS),
    contentId,
    responseSize: contentId < 0 ? -contentId * 997 : size(),
    start: pick(STARTS),
    upload,
    uploadSize: size(),
    read: pick(READS),
    abort,
    /** A stalled upload must be aborted by time, because it never gets to the later events. */
    abortAt: upload === 'stalled' || random() < 0.3 ? null : EVENTS[below(EVENTS.length)],
    abortAfterTurns: below(12),
    millis: 1 + below(40),
  };
}

function mix(x: number): number {
  x = Math.imul(x ^ (x >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return (x ^ (x >>> 15)) >>> 0;
}

/** A body that names its owner and its position in every twelve bytes. */
export function contentOf(id: number, size: number): Buffer {
  const words = new Int32Array(Math.ceil(size / 4));
  for (let i = 0; i < words.length; i++) words[i] = i % 3 === 0 ? id : i % 3 === 1 ? i : 0x2e2e2e2e;
  return Buffer.from(words.buffer, 0, size);
}
