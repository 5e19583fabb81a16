/** What fetch calls a network error. The reason is its `cause`. */
export function fetchFailed(cause: unknown): TypeError {
  return new TypeError('fetch failed', { cause });
}

/** The error for a response body that broke off. */
export function terminated(cause: unknown): TypeError {
  return new TypeError('terminated', { cause });
}

export function bodyUnusable(): TypeError {
  return new TypeError('Body is unusable: Body has already been read');
}
