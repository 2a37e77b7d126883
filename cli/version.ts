import { requireNow } from '../src/base/require.js';

export const VERSION = (requireNow('../package.json') as { version: string }).version;
