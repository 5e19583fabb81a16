export { Brotli } from './okhttp3/brotli/Brotli';
export { BrotliInterceptor } from './okhttp3/brotli/BrotliInterceptor';
