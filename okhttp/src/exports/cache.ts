export { Cache } from '../okhttp3/Cache';
