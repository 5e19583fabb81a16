export { DnsOverHttps } from './okhttp3/dnsoverhttps/DnsOverHttps';
