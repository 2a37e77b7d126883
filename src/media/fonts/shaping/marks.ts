import type { Face } from '../face.js';
import { type Glyph, lightOf, merged, moved } from '../glyph.js';

/** The parts of a family or a flag are not to stand side by side. */
const EMOJI = /^[\u2600-\u27bf\u{1f000}-\u{1faff}]/u;
const TAKES_NO_ROOM = /[\p{Mn}\p{Me}]/u;

/** A cluster as the face has it: whole, or put together from its letter and its marks. */
export function composedGlyph(face: Face, cluster: string): Glyph | undefined {
  const whole = face.glyphOf(cluster);
  if (whole || EMOJI.test(cluster)) return whole;
  return fromParts(face, cluster) ?? fromParts(face, cluster.normalize('NFD'));
}

function fromParts(face: Face, cluster: string): Glyph | undefined {
  const [base, ...rest] = Array.from(cluster);
  let glyph = face.glyphOf(base);
  for (const character of rest) {
    const part = face.glyphOf(character);
    if (!glyph || !part) return undefined;
    glyph = TAKES_NO_ROOM.test(character)
      ? withMark(glyph, part)
      : { ...merged(glyph, moved(part, glyph.advance, 0)), advance: glyph.advance + part.advance };
  }
  return glyph;
}

function withMark(letter: Glyph, mark: Glyph): Glyph {
  // Some fonts draw a mark back from the pen that has passed its letter, and others in the letter's own cell.
  const placed = moved(mark, mark.left < 0 ? letter.advance : 0, 0);
  // A font draws it for a small letter, so on a capital or on another mark it has to go up.
  const isAbove = mark.top - mark.height >= letter.top / 2;
  const lift = isAbove && touches(placed, letter) ? letter.top + 1 - (mark.top - mark.height) : 0;
  return merged(letter, moved(placed, 0, lift));
}

function touches({ left, top, width, ink }: Glyph, other: Glyph): boolean {
  return ink.some(
    (light, at) => light > 0 && lightOf(other, left + (at % width), top - Math.floor(at / width)) > 0,
  );
}
