export { ProxySelector } from '../java/ProxySelector';
