import { readFileSync } from 'node:fs';
import { lazily } from '../../../base/lazily.js';
import { resolvePackageFile } from '../../../base/require.js';
import type { Steps } from '../../steps.js';
import { builtInFace } from '../built-in/built-in.js';
import type { Face } from '../face.js';
import { type OutlineStyle, outlineFace } from '../outline/outline-font.js';
import { OutlineFile } from '../outline/outline-file.js';

/** Gives a face, and loads it if need be. */
type Fallback = () => Steps<Face>;

/** WOFF opens in a third of WOFF2's time. */
function fontsource(family: string, subset: string, style: OutlineStyle): Fallback {
  let face: Face | undefined;
  // Layouts that overlap read the tables of one font.
  const open = lazily(
    () =>
      new OutlineFile(
        readFileSync(resolvePackageFile(`@fontsource/${family}/files/${family}-${subset}-400-normal.woff`)),
      ),
  );
  return function* () {
    if (face) return face;
    yield* open().readTables();
    face ??= outlineFace(open(), { ...style, isPixelFont: true });
    return face;
  };
}

// Fusion Pixel's files are named "latin" but hold the Chinese glyphs.
/** Its characters are 7 pixels high, and raised to share the rows of the 5x7 font. */
const SMALL_FUSION = fontsource('fusion-pixel-8px-proportional-sc', 'latin', {
  size: 8,
  raise: 1,
});
/** Its characters are 11 pixels high. */
const LARGE_FUSION = fontsource('fusion-pixel-12px-proportional-sc', 'latin', { size: 12 });
/** Its capitals are 5 pixels high, as those of the 3x5 font are. */
const TINY5 = ['cyrillic', 'greek', 'cyrillic-ext'].map((subset) => fontsource('tiny5', subset, { size: 8 }));

const GREEK_OR_CYRILLIC = /^[\u0370-\u052f\u1f00-\u1fff]/;

/** The faces to ask, in turn, for a cluster that `face` lacks. Each is loaded only when its turn comes. */
export function fallbacksFor(cluster: string, face: Face, lineHeight: number): (Face | Fallback)[] {
  const fusion = lineHeight >= 11 ? LARGE_FUSION : SMALL_FUSION;
  const drawn = builtInFace(lineHeight >= 7 ? '5x7' : '3x5', lineHeight);
  if (!GREEK_OR_CYRILLIC.test(cluster)) return [fusion, drawn];
  return face.ascent > 5 ? [drawn, ...TINY5, fusion] : [...TINY5, drawn, fusion];
}
