import { InputError, firstLineOf } from '../../base/errors.js';
import { LARGEST_GLYPH, MOST_GLYPHS } from './face.js';
import type { GlyphBox } from './glyph.js';

export const LIMIT_IN_MEGABYTES = 48;
export const TOO_MANY_GLYPHS = `the font is over the limit of ${MOST_GLYPHS} glyphs. Use a subset.`;

export function refuseSize(size: number | undefined, kind: string): void {
  if (size !== undefined) throw new InputError(`${kind} has one size. Use scale to enlarge it, not size.`);
}

/** What a reader of binary data did not refuse for a reason of its own, it tripped over. */
export function asRefusal(name: string, cause: unknown): InputError {
  if (cause instanceof InputError) return cause;
  const reason = cause instanceof RangeError ? 'its data ends too soon' : firstLineOf(cause);
  return new InputError(`${name}: the font is damaged or cut off (${reason}). Download it again.`, { cause });
}

/** A glyph is parsed only when it is asked for, and a damaged one counts as missing. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function checkGlyphSize(name: string, { advance, left, top, width, height }: GlyphBox): void {
  if (width < 0 || height < 0) throw new Error('a glyph has a size below 0');
  if (Math.max(advance, Math.abs(left), Math.abs(top), width, height) > LARGEST_GLYPH) {
    throw new InputError(
      `${name}: a glyph is over the limit of ${LARGEST_GLYPH} pixels. Use a smaller font.`,
    );
  }
}
