export { Zstd } from './okhttp3/zstd/Zstd';
