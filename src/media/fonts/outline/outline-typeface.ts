import type * as Fontkit from 'fontkit';
import type { Steps } from '../../steps.js';
import { type Face, type Typeface, heightOf } from '../face.js';
import type { OutlineFile } from './outline-file.js';
import { outlineFace } from './outline-font.js';

const SMALLEST_SIZE = 5;
const LARGEST_SIZE = 256;
/** Above this size most strokes are a pixel wide, and text can keep to on and off. */
const LARGEST_SMOOTH_SIZE = 24;

/** A font that is shared may be asked for ever new sizes. */
const MOST_FACES = 300;

/** Gives an outline font at `size`, or else at the largest size that fits. All sizes share their faces. */
export function outlineTypefaces(file: OutlineFile): (size: number | undefined) => Typeface {
  // A pixel font is crisp only at whole multiples of the size it was drawn at.
  const native = nativeSizeOf(file.font);
  const [smallest, step] = [native ?? SMALLEST_SIZE, native ?? 1];
  const faces = new Map<string, Face>();
  return (size) =>
    function* ({ lineHeight, antialias }) {
      const faceAt = (pixels: number): Face => {
        const isPixelFont = native !== undefined && pixels % native === 0;
        const isSmooth = antialias && pixels <= LARGEST_SMOOTH_SIZE && !isPixelFont;
        const key = `${pixels} ${isSmooth}`;
        const face = faces.get(key) ?? outlineFace(file, { size: pixels, isSmooth, isPixelFont });
        if (faces.size >= MOST_FACES) faces.clear();
        faces.set(key, face);
        return face;
      };
      yield;
      if (size !== undefined) return [faceAt(size)];
      const largest = Math.min(LARGEST_SIZE, 2 * lineHeight);
      function* fits(pixels: number): Steps<boolean> {
        yield;
        return pixels <= largest && heightOf(faceAt(pixels)) <= lineHeight;
      }
      // Each size tried is drawn, so the search starts where most fonts end: with an em as high as the line.
      let fitting =
        smallest + step * Math.max(0, Math.floor((Math.min(largest, lineHeight) - smallest) / step));
      while (fitting > smallest && !(yield* fits(fitting))) fitting = Math.max(smallest, fitting - step);
      while (yield* fits(fitting + step)) fitting += step;
      const smaller = Array.from(
        { length: Math.round((fitting - smallest) / step) },
        (_, index) => () => faceAt(fitting - (index + 1) * step),
      );
      return [faceAt(fitting), ...smaller];
    };
}

/** The size that a pixel font was drawn at, told by the grid that its outlines keep to. */
function nativeSizeOf(font: Fontkit.Font): number | undefined {
  const latin = Array.from('HSgo2', (letter) => letter.charCodeAt(0));
  const samples = latin.some((code) => font.hasGlyphForCodePoint(code))
    ? latin
    : font.characterSet.slice(0, 20);
  const coordinates = samples.flatMap((code) =>
    font.glyphForCodePoint(code).path.commands.flatMap(({ args }) => args),
  );
  const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
  const size =
    font.unitsPerEm / coordinates.reduce((grid, value) => gcd(grid, Math.abs(Math.round(value)) || 0), 0);
  return size >= 4 && size <= 32 ? size : undefined;
}
