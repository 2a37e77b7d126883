import { readFileSync } from 'node:fs';
import { resolvePackageFile } from '../../base/require.js';
import { drawnFace } from './drawn-font.js';
import { FONT_3X5 } from './font-3x5.js';
import { FONT_5X7 } from './font-5x7.js';
import type { Face } from './font.js';
import { openOutlineFont, outlineFace } from './outline-font.js';

function lazily(load: () => Face): () => Face {
  let face: Face | undefined;
  return () => (face ??= load());
}

export const BUILT_IN = {
  '5x7': lazily(() => drawnFace(FONT_5X7)),
  '3x5': lazily(() => drawnFace(FONT_3X5)),
};

/** The files are named "latin" but hold the Chinese glyphs. WOFF opens in a third of WOFF2's time. */
function fusionPixel(size: 8 | 12, raise: number): () => Face {
  const name = `fusion-pixel-${size}px-proportional-sc`;
  return lazily(() => {
    const bytes = readFileSync(resolvePackageFile(`@fontsource/${name}/files/${name}-latin-400-normal.woff`));
    return outlineFace(openOutlineFont(bytes), size, raise);
  });
}

/** Its characters are 7 pixels high, and raised to share the rows of the 5x7 font. */
const smallFallback = fusionPixel(8, 1);
/** Its characters are 11 pixels high. */
const largeFallback = fusionPixel(12, 0);

/** The font for Chinese, and for whatever else the chosen font lacks: the larger one if it fits. */
export function fallbackFace(lineHeight: number): Face {
  return lineHeight >= 11 ? largeFallback() : smallFallback();
}
