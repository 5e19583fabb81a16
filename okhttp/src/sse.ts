export type { EventSource } from './okhttp3/sse/EventSource';
export { EventSourceListener } from './okhttp3/sse/EventSourceListener';
export { EventSources } from './okhttp3/sse/EventSources';
