export * from './exports/streams';
export * from './exports/files';
export * from './exports/charsets';
