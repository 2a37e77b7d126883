import type { Steps } from '../steps.js';
import { cachedGlyph, isCached } from './glyph-cache.js';
import { type Glyph, trimmed } from './glyph.js';

/** Rows above and below the baseline. */
export interface Rows {
  readonly ascent: number;
  readonly descent: number;
}

/** A font at one size. Its rows span its plain letters; accents may reach further. */
export interface Face extends Rows {
  /** The glyph of a whole grapheme cluster. */
  glyphOf(cluster: string): Glyph | undefined;
  /** Whether that glyph is in the cache, so that asking for it costs nothing. */
  isCached(cluster: string): boolean;
  /** A word as the font's own rules join and place it: a glyph for each letter or ligature, in reading order. */
  shape?(word: string): Glyph[] | undefined;
  /** Whether it has any such rules. A bitmap font that was traced into outlines has none. */
  hasRules?(): boolean;
  /** Whether those rules join Arabic. */
  joinsArabic?(): boolean;
}

/** What a face is chosen for. */
export interface Room {
  readonly lineHeight: number;
  /** Whether legibility may be given up to fit. */
  readonly isTight: boolean;
  readonly antialias: boolean;
}

/** The faces of a font that suit a room: the best, and then smaller ones for text with taller ink. */
export type Faces = readonly [Face, ...(() => Face)[]];

export type Typeface = (room: Room) => Steps<Faces>;

/** A typeface that takes no time to choose its faces. */
export function quickTypeface(facesFor: (room: Room) => Faces): Typeface {
  // eslint-disable-next-line require-yield -- It has no step to pause after.
  return function* (room) {
    return facesFor(room);
  };
}

export const LARGEST_GLYPH = 256;
export const MOST_GLYPHS = 120_000;

const SAMPLES = 'Hdg0国';
/** Tall and deep letters, for a font that has no Latin. */
const OTHER_SCRIPTS = 'Брλρלקاعกकあ가';

/** A face measured by its ink. A font's own line height leaves room that a small display does not have. */
export function faceOf(draw: (cluster: string) => Glyph | undefined): Face {
  const drawTrimmed = (cluster: string): Glyph | undefined => {
    const drawn = draw(cluster);
    return drawn && trimmed(drawn);
  };
  // Live text can bring longer clusters without end.
  const glyphOf = (cluster: string): Glyph | undefined =>
    cluster.length <= 2 ? cachedGlyph(draw, cluster, () => drawTrimmed(cluster)) : drawTrimmed(cluster);
  const samples = Array.from(glyphOf('H') ? SAMPLES : SAMPLES + OTHER_SCRIPTS).flatMap(
    (character) => glyphOf(character) ?? [],
  );
  return {
    ascent: Math.max(1, ...samples.map(({ top }) => top)),
    descent: Math.max(0, ...samples.map(({ top, height }) => height - top)),
    glyphOf,
    isCached: (cluster) => isCached(draw, cluster),
  };
}

/** A face whose glyphs go by code point, as those of a font file do. */
export function codedFace(draw: (codePoint: number) => Glyph | undefined): Face {
  return faceOf((cluster) => {
    const codePoint = cluster.codePointAt(0) ?? 0;
    return String.fromCodePoint(codePoint) === cluster ? draw(codePoint) : undefined;
  });
}

export function heightOf({ ascent, descent }: Rows): number {
  return ascent + descent;
}
