/** The two files of a cache entry, by their index. */
export const ENTRY_METADATA = 0;
export const ENTRY_BODY = 1;
