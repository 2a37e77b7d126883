import type * as Fontkit from 'fontkit';
import { InputError } from '../../../base/errors.js';
import { listOf } from '../../../base/words.js';
import { type Face, type Typeface, codedFace, heightOf, quickTypeface } from '../face.js';
import { unlessDamaged } from '../font-errors.js';
import type { Strike } from './strikes.js';

/** A TrueType font of bitmaps: the strike of `size`, or else the largest that fits. */
export function strikeTypeface(
  font: Fontkit.Font,
  strikes: readonly Strike[],
  name: string,
  size: number | undefined,
): Typeface {
  const faces = strikes
    .filter((strike) => size === undefined || strike.size === size)
    .map((strike) => strikeFace(font, strike));
  if (faces.length === 0) {
    const sizes = listOf(strikes.map((strike) => strike.size));
    throw new InputError(
      `${name}: the font has no bitmaps of size ${size}. Use ${sizes}, or leave size out.`,
    );
  }
  return quickTypeface(({ lineHeight }) => {
    const [best = faces[0], ...smaller] = faces.filter((face) => heightOf(face) <= lineHeight).reverse();
    return [best, ...smaller.map((face) => () => face)];
  });
}

function strikeFace(font: Fontkit.Font, strike: Strike): Face {
  return codedFace((codePoint) =>
    unlessDamaged(() =>
      font.hasGlyphForCodePoint(codePoint) ? strike.glyphAt(font.glyphForCodePoint(codePoint).id) : undefined,
    ),
  );
}
