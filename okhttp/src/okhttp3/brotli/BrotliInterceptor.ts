import { CompressionInterceptor } from '../CompressionInterceptor';
import { Gzip } from '../Gzip';
import { Brotli } from './Brotli';

/** Offers Brotli and gzip, and decodes the reply. Add it as an application interceptor. */
export const BrotliInterceptor: CompressionInterceptor = new CompressionInterceptor(Brotli, Gzip);
