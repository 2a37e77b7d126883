import { stripVTControlCharacters } from 'node:util';
import { fallbackFace } from './built-in.js';
import type { Face, Glyph } from './font.js';
import { LINE_GAP, type Line, type TextBlock, blockOf, lineOf } from './text-block.js';

/** How to lay text out. */
export interface TextLayout {
  /** The height that all lines together should fit in. It decides the size of a font that has several. */
  readonly height: number;
  /** Break lines at this width. Then only one line at a time needs to fit the height. */
  readonly wrap?: number;
  readonly align?: 'left' | 'center' | 'right';
  /** Draws each pixel of the font as a square of this many. */
  readonly scale?: number;
}

const ALIGNMENT = { left: 0, center: 0.5, right: 1 };
/** Accents that no letter took, joiners, variation selectors and control characters. */
const INVISIBLE = /[\p{M}\p{Cf}\p{Cc}]/u;
/** Chinese may break after any character. */
const BREAKS_AFTER = /[\s\p{Pd}\p{Script=Han}\u3000-\u30ff\uff00-\uffef]/u;

export function layOutText(
  text: string,
  faceFor: (lineHeight: number) => Face,
  layout: TextLayout,
): TextBlock {
  const { wrap, align = 'center', scale = 1 } = layout;
  const paragraphs = stripVTControlCharacters(text)
    .normalize('NFC')
    .replace(/[\r\n]+$/, '')
    .replaceAll('\t', ' ')
    .split(/\r\n?|\n/);
  const stacked = wrap === undefined ? paragraphs.length : 1;
  const lineHeight = Math.floor((layout.height / scale + LINE_GAP) / stacked) - LINE_GAP;
  const face = faceFor(lineHeight);
  const glyphOf = glyphFinder(face, lineHeight);
  const lines = paragraphs.flatMap((paragraph) => {
    const characters = Array.from(paragraph).filter((character) => !INVISIBLE.test(character));
    return wrap === undefined ? lineOf(characters.map(glyphOf)) : wrapped(characters, glyphOf, wrap / scale);
  });
  return blockOf(lines, face.ascent, face.descent, ALIGNMENT[align], scale);
}

function glyphFinder(face: Face, lineHeight: number): (character: string) => Glyph {
  const box = missingGlyph(Math.max(3, face.ascent));
  return (character) =>
    face.glyphOf(character) ??
    (/\s/.test(character) ? face.glyphOf(' ') : undefined) ??
    fallbackFace(lineHeight).glyphOf(character) ??
    face.glyphOf(String.fromCodePoint(character.normalize('NFD').codePointAt(0) ?? 0)) ??
    box;
}

function missingGlyph(height: number): Glyph {
  const width = Math.max(3, Math.round(height * 0.65));
  const isEdge = (x: number, y: number): boolean => x === 0 || y === 0 || x === width - 1 || y === height - 1;
  const ink = Uint8Array.from({ length: width * height }, (_, index) =>
    Number(isEdge(index % width, Math.floor(index / width))),
  );
  return { advance: width + 1, left: 0, top: height, width, height, ink };
}

function wrapped(
  characters: readonly string[],
  glyphOf: (character: string) => Glyph,
  width: number,
): Line[] {
  const glyphs = characters.map(glyphOf);
  const lines: Line[] = [];
  let start = 0;
  do {
    let end = start;
    let lastBreak = start;
    for (let pen = 0; end < glyphs.length; pen += glyphs[end++].advance) {
      const glyph = glyphs[end];
      if (end > start && glyph.width > 0 && pen + glyph.left + glyph.width > width) break;
      if (BREAKS_AFTER.test(characters[end])) lastBreak = end + 1;
    }
    const next = end < glyphs.length && lastBreak > start ? lastBreak : end;
    for (end = next; end > start && glyphs[end - 1].width === 0;) end--;
    lines.push(lineOf(glyphs.slice(start, end)));
    start = next;
  } while (start < glyphs.length);
  return lines;
}
