import { type Accents, accented } from './accents.js';
import { type Face, faceOf } from '../face.js';
import { type Glyph, glyphIn } from '../glyph.js';
import { type Picture, squeezed } from '../picture.js';

/** A font drawn as text. Each strip is a line of characters over their pictures, parted by spaces. */
export interface FontDrawing extends Accents {
  readonly height: number;
  readonly strips: string;
  readonly spaceWidth: number;
  /** Pairs of characters, the first of which is drawn as the second. */
  readonly twins?: string;
  /** A taller font, whose pictures are squeezed to stand in for those that this one lacks. */
  readonly borrowsFrom?: FontDrawing;
}

/** Characters that look no different at these sizes. */
const TWINS = `‐- ‑- ‒– −- ―— ‚, ′' ″" ´’ ʼ’ μµ ĐÐ`;
const THIN_SPACES = /[\u2009\u200a\u202f]/;
/** Latin and Cyrillic i, which lose their dot under an accent. */
const DOTTED = /[i\u0456]/;

/** `spareRows` is how many rows a line has beyond the font's height. */
export function drawnFace(drawing: FontDrawing, spareRows: number): Face {
  const pictureOf = pictureFinder(drawing);
  return faceOf((cluster) => {
    if (/^\s$/.test(cluster)) {
      return { ...glyphFrom(['']), advance: THIN_SPACES.test(cluster) ? 1 : drawing.spaceWidth };
    }
    const plain = pictureOf(cluster);
    if (plain) return glyphFrom(plain);
    const [base, ...marks] = Array.from(cluster.normalize('NFD'));
    const letter = pictureOf(DOTTED.test(base) && marks.some((mark) => drawing.above[mark]) ? 'ı' : base);
    const made = letter && accented(letter, marks, drawing, spareRows);
    return made && { ...glyphFrom(made.picture, made.descent), lacksMarks: made.lacksMarks };
  });
}

/** Cuts a picture out of its strip only when it is asked for, since most never are. */
function pictureFinder({
  strips,
  twins = '',
  height,
  borrowsFrom,
}: FontDrawing): (character: string) => Picture | undefined {
  const lines = strips.trim().split(/\n+/);
  const headings = lines.filter((_, index) => index % (height + 1) === 0).map(wordsOf);
  const pairs = wordsOf(`${TWINS} ${twins}`);
  const borrow = borrowsFrom && pictureFinder(borrowsFrom);
  const pictureOf = (character: string): Picture | undefined => {
    const original = pairs.find((pair) => pair[0] === character)?.[1];
    if (original) return pictureOf(original);
    const strip = headings.findIndex((characters) => characters.includes(character));
    if (strip < 0) {
      const borrowed = borrow?.(character);
      return borrowed && squeezed(borrowed, height);
    }
    const [first, column] = [strip * (height + 1) + 1, headings[strip].indexOf(character)];
    return lines.slice(first, first + height).map((line) => wordsOf(line)[column]);
  };
  return pictureOf;
}

function wordsOf(line: string): string[] {
  return line.trim().split(/\s+/);
}

function glyphFrom(picture: Picture, descent = 0): Glyph {
  const [width, height] = [picture[0].length, picture.length];
  return glyphIn(
    { advance: width + 1, left: 0, top: height - descent, width, height },
    (x, y) => picture[y][x] === '#',
  );
}
