export * from './exports/calls';
export * from './exports/values';
export * from './exports/cache';
export * from './exports/tls';
export * from './exports/routes';
export * from './exports/websocket';
