import { ByteString, Charset } from '@okhttp-ts/okio';
import { requireString } from '@okhttp-ts/okio/internal';

/** Makes values for the `Authorization` and `Proxy-Authorization` headers. */
export const Credentials = {
  /** A credential for the Basic scheme. Pass `Charset.UTF_8` if the server expects that. */
  basic(username: string, password: string, charset: Charset = Charset.ISO_8859_1): string {
    requireString('username', username);
    requireString('password', password);
    return `Basic ${ByteString.encodeString(`${username}:${password}`, charset).base64()}`;
  },
};
