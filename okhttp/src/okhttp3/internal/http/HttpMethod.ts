import { HTTP_PERM_REDIRECT, HTTP_SEE_OTHER, HTTP_TEMP_REDIRECT } from './HttpStatusCodes';

const INVALIDATING = new Set(['POST', 'PATCH', 'PUT', 'DELETE', 'MOVE']);
const NEEDING_BODY = new Set(['POST', 'PUT', 'PATCH', 'PROPPATCH', 'QUERY', 'REPORT']);

export const HttpMethod = {
  invalidatesCache(method: string): boolean {
    return INVALIDATING.has(method);
  },

  requiresRequestBody(method: string): boolean {
    return NEEDING_BODY.has(method);
  },

  permitsRequestBody(method: string): boolean {
    return method !== 'GET' && method !== 'HEAD';
  },

  redirectsToGet(method: string, responseCode: number): boolean {
    if (method === 'PROPFIND' || responseCode === HTTP_TEMP_REDIRECT || responseCode === HTTP_PERM_REDIRECT)
      return false;
    return responseCode === HTTP_SEE_OTHER || method !== 'QUERY';
  },

  isCacheable(requestMethod: string): boolean {
    return requestMethod === 'GET' || requestMethod === 'QUERY';
  },
};
