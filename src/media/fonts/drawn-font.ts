import { type Face, type Glyph, faceOf } from './font.js';

/** A font drawn as text. Each strip is a line of characters over their pictures, parted by spaces. */
export interface FontDrawing {
  readonly strips: string;
  readonly spaceWidth: number;
  /** Accents by combining character. Those above take the top rows of the cell; those below, the last. */
  readonly above: Readonly<Record<string, readonly string[] | undefined>>;
  readonly below: Readonly<Record<string, readonly string[] | undefined>>;
  /** The rows that a tall letter keeps to make room for an accent above, and for one below. */
  readonly underAccent: readonly number[];
  readonly overAccent: readonly number[];
}

type Picture = readonly string[];

/** Characters that look no different at these sizes. */
const ALIKE: Readonly<Record<string, string | undefined>> = {
  '‐': '-',
  '‑': '-',
  '‒': '–',
  '−': '-',
  '―': '—',
  '‚': ',',
  '′': "'",
  '″': '"',
  '´': '’',
  μ: 'µ',
  Đ: 'Ð',
};
const THIN_SPACES = /[\u2009\u200a\u202f]/;

export function drawnFace(drawing: FontDrawing): Face {
  const pictures = new Map<string, Picture>();
  for (const strip of drawing.strips.trim().split('\n\n')) {
    const [characters, ...rows] = strip.split('\n').map((line) => line.trim().split(/ +/));
    characters.forEach((character, index) =>
      pictures.set(
        character,
        rows.map((row) => row[index]),
      ),
    );
  }
  return faceOf((character) => {
    if (/\s/.test(character))
      return { ...glyphFrom(['']), advance: THIN_SPACES.test(character) ? 1 : drawing.spaceWidth };
    const picture = pictures.get(ALIKE[character] ?? character) ?? accented(character, pictures, drawing);
    return picture && glyphFrom(picture);
  });
}

function glyphFrom(picture: Picture): Glyph {
  const { length: width } = picture[0];
  const ink = Uint8Array.from(picture.join(''), (cell) => Number(cell === '#'));
  return { advance: width + 1, left: 0, top: picture.length, width, height: picture.length, ink };
}

function accented(
  character: string,
  pictures: ReadonlyMap<string, Picture>,
  drawing: FontDrawing,
): Picture | undefined {
  const [base, mark, ...more] = Array.from(character.normalize('NFD'));
  const above = drawing.above[mark];
  const accent = above ?? drawing.below[mark];
  const letter = pictures.get(base === 'i' && above ? 'ı' : base);
  if (!letter || !accent || more.length > 0) return undefined;
  const isTall = letter.slice(0, accent.length).some((row) => row.includes('#'));
  const squeezed = (above ? drawing.underAccent : drawing.overAccent).map((row) => letter[row]);
  const body = isTall ? squeezed : letter.slice(accent.length);
  const rows = above ? [...accent, ...body] : [...body, ...accent];
  const width = Math.max(...rows.map(({ length }) => length));
  return rows.map((row) => row.padStart((width + row.length) >> 1, '.').padEnd(width, '.'));
}
