import { access, constants, readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { Path } from '@okhttp-ts/okio';
import type { X509TrustManager } from '../../../java/ssl/X509TrustManager';
import type { MediaType } from '../../MediaType';
import { RequestBody } from '../../RequestBody';
import { Certificates } from '../../tls/Certificates';
import { HandshakeCertificates } from '../../tls/HandshakeCertificates';
import { attempt, ExitCode } from './failures';

/** A larger file is streamed. */
const MAX_LOADED_SIZE = 1024 * 1024;

/**
 * The body for `--data @file`: the file's bytes, unchanged. Standard input and pipes are read to
 * their end first, so that the body has a length and can be sent again after a redirect.
 */
export function readBody(file: string, contentType: MediaType | null): Promise<RequestBody> {
  return attempt(ExitCode.READ, `cannot read '${file}'`, async () => {
    if (file === '-') return RequestBody.create(await buffer(process.stdin), contentType);
    const stats = await stat(file);
    if (!stats.isFile() || stats.size <= MAX_LOADED_SIZE) return RequestBody.create(await readFile(file), contentType);
    await access(file, constants.R_OK);
    return RequestBody.create(Path.get(file), contentType);
  });
}

/** Trusts the certificates of `--cacert`, and no others. */
export function readTrustManager(file: string): Promise<X509TrustManager> {
  return attempt(ExitCode.BAD_CACERT, `--cacert '${file}'`, async () => {
    const builder = new HandshakeCertificates.Builder();
    for (const it of Certificates.decodeCertificatesPem(await readFile(file))) builder.addTrustedCertificate(it);
    return builder.build().trustManager;
  });
}
