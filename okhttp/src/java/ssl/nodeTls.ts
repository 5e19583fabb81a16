import { lazy } from '@okhttp-ts/okio/internal';

export const nodeTls = lazy(() => require('node:tls') as typeof import('node:tls'));
