export { ProxySelector } from '../java/ProxySelector';
export { Dns } from '../okhttp3/Dns';
export { DnsCache } from '../okhttp3/DnsCache';
