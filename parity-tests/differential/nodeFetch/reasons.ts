/** Why OkHttp and node-fetch differ, by scenario title. */
export const REASONS: [titles: RegExp, reason: string][] = [
  [/user info/, 'OkHttp ignores user info in a URL; node-fetch refuses it'],
  [
    /^requests: with a (Latin-1|UTF-16) body|^responses: decodes/,
    "OkHttp honours charsets and byte-order marks, and replaces bad UTF-8 Okio's way",
  ],
  [/100 Continue and is refused/, 'OkHttp holds a body back until 100 Continue'],
  [/^responses: 20[45] with a body/, 'OkHttp refuses a 204 or 205 that has a body'],
  [/^malformed:|chunks and a length/, "OkHttp and Node's HTTP parser tolerate different malformed responses"],
  [/^redirects: 300 /, 'OkHttp follows a 300'],
  [/^redirects: 30[123] to a (PUT|DELETE|HEAD|PROPFIND)/, 'They keep different methods across a 301, 302 or 303'],
  [
    /^redirects: (to "|with two locations)/,
    'OkHttp reads the last Location as UTF-8, and returns a redirect that it cannot follow',
  ],
  [/^redirects: Authorization, to another port/, 'OkHttp drops Authorization when the port changes'],
  [
    /^redirects: a hand-set Cookie, to another host/,
    'OkHttp sends a hand-set Cookie on to another host; the port, like node-fetch, does not',
  ],
  [
    /^retries: (408|503|.* pooled connection)/,
    'OkHttp retries a 408, a 503 with Retry-After: 0, and a pooled connection that fails',
  ],
  [/^compression: gzip (with|of an empty)/, 'OkHttp wants exactly one complete gzip member'],
  [
    /^compression: (Content-Encoding|gzip that the caller|gzip of a range)/,
    'OkHttp decodes only the encoding that it asked for itself',
  ],
];
