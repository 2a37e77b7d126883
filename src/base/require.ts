import { createRequire } from 'node:module';

/** Loads a heavy library at its first use, from code that cannot await. */
export const requireNow: (id: string) => unknown = createRequire(import.meta.url);

export function resolvePackageFile(id: string): string {
  return createRequire(import.meta.url).resolve(id);
}
