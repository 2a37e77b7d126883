import { MEGABYTE } from '../../base/memory.js';
import type { Glyph } from './glyph.js';

/** The most that the drawn glyphs of all fonts take, besides those in text that is laid out. */
const GLYPH_CACHE_BYTES = 8 * MEGABYTE;
/** What a glyph takes beside its ink. */
const GLYPH_BYTES = 500;

/** By their face, so that they go when it does. */
let caches = new WeakMap<object, Map<unknown, Glyph | undefined>>();
let bytes = 0;

export function isCached(owner: object, key: string): boolean {
  return caches.get(owner)?.has(key) ?? false;
}

/** Remembers what `draw` gives. When the cache of all fonts is full, it starts afresh. */
export function cachedGlyph<Drawn extends Glyph | undefined>(
  owner: object,
  key: string | number,
  draw: () => Drawn,
): Drawn {
  const known = caches.get(owner);
  if (known?.has(key)) return known.get(key) as Drawn;
  const glyph = draw();
  const size = GLYPH_BYTES + (glyph?.ink.length ?? 0);
  if (bytes + size > GLYPH_CACHE_BYTES) {
    caches = new WeakMap();
    bytes = 0;
  }
  bytes += size;
  caches.set(owner, (caches.get(owner) ?? new Map<unknown, Glyph | undefined>()).set(key, glyph));
  return glyph;
}
