export const HTTP_CONTINUE = 100;
export const HTTP_SWITCHING_PROTOCOLS = 101;
export const HTTP_PROCESSING = 102;
export const HTTP_EARLY_HINTS = 103;
export const HTTP_TEMP_REDIRECT = 307;
export const HTTP_PERM_REDIRECT = 308;
export const HTTP_MISDIRECTED_REQUEST = 421;

// Upstream takes these from the JDK's HttpURLConnection.
export const HTTP_OK = 200;
export const HTTP_NO_CONTENT = 204;
export const HTTP_MULT_CHOICE = 300;
export const HTTP_MOVED_PERM = 301;
export const HTTP_MOVED_TEMP = 302;
export const HTTP_SEE_OTHER = 303;
export const HTTP_NOT_MODIFIED = 304;
export const HTTP_UNAUTHORIZED = 401;
export const HTTP_PROXY_AUTH = 407;
export const HTTP_CLIENT_TIMEOUT = 408;
export const HTTP_UNAVAILABLE = 503;
export const HTTP_GATEWAY_TIMEOUT = 504;
