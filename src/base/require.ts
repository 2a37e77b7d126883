import { createRequire } from 'node:module';
import { lazily } from './lazily.js';

/** Loads a heavy library at its first use, from code that cannot await. */
export const requireNow: (id: string) => unknown = createRequire(import.meta.url);

/** The same, for a library that is used often. */
export function lazyLibrary<T>(id: string): () => T {
  return lazily(() => requireNow(id) as T);
}

export function resolvePackageFile(id: string): string {
  return createRequire(import.meta.url).resolve(id);
}

export function version(): string {
  return (requireNow('ledloom/package.json') as { version: string }).version;
}
