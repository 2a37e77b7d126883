import { type Picture, hasInk, stacked } from '../picture.js';

/** A drawn font's accents, by combining character. */
export interface Accents {
  /** The first of these takes the top rows of the cell. */
  readonly above: Readonly<Record<string, Picture | undefined>>;
  readonly below: Readonly<Record<string, Picture | undefined>>;
  /** The rows that a tall letter keeps to make room for an accent above, and for one below, if it can. */
  readonly underAccent?: readonly number[];
  readonly overAccent?: readonly number[];
}

export interface AccentedLetter {
  readonly picture: Picture;
  /** How many of its rows hang below the baseline. */
  readonly descent: number;
  readonly lacksMarks: boolean;
}

/** Two below the cell and two above it. Those below are taken first. */
export const MOST_SPARE_ROWS = 4;
const HORN = '\u031b';
const DOT_BELOW = '\u0323';
const BLANK_ROW = ['.'];

/** A letter with its marks: within its cell where they can be, and else in the rows that the line has to spare. */
export function accented(
  letter: Picture,
  marks: readonly string[],
  accents: Accents,
  spareRows: number,
): AccentedLetter | undefined {
  const above = marks.flatMap((mark) => (accents.above[mark] ? [accents.above[mark]] : []));
  const below = marks.flatMap((mark) => (accents.below[mark] ? [accents.below[mark]] : []));
  const hasHorn = marks.includes(HORN);
  if (above.length + below.length + Number(hasHorn) < marks.length || above.length > 2 || below.length > 1) {
    return undefined;
  }
  const rowsBelow = Math.min(2, spareRows);
  const rowsAbove = spareRows - rowsBelow;
  const crown = above.length === 2 && rowsAbove < above[1].length ? [sideBySide(above[0], above[1])] : above;
  const [first, second = []]: (Picture | undefined)[] = crown;
  const foot = below.at(0);
  // A tail belongs to its letter, but a dot needs a gap, and so the rows beneath.
  const footHangs =
    foot && rowsBelow > 0 && (first !== undefined || marks.includes(DOT_BELOW) || !accents.overAccent);

  let picture = letter;
  let top = letter.findIndex(hasInk);
  let lacksMarks = false;
  if (first) {
    const body =
      bodyBeside(first, letter, accents.underAccent) ??
      (rowsAbove >= 2 ? stacked(BLANK_ROW, letter) : undefined);
    if (body)
      [picture, top] = [stacked(second, first, body), second.length + first.length + body.findIndex(hasInk)];
    else lacksMarks = true;
  }
  if (foot && !footHangs) {
    const body = first ? undefined : bodyBeside(foot, letter, accents.overAccent);
    if (body) [picture, top] = [stacked(body, foot), body.findIndex(hasInk)];
    else lacksMarks = true;
  }
  const hanging = footHangs
    ? [...(rowsBelow > 1 && marks.includes(DOT_BELOW) ? BLANK_ROW : []), ...foot]
    : [];
  picture = stacked(picture, hanging);
  return { picture: hasHorn ? horned(picture, top) : picture, descent: hanging.length, lacksMarks };
}

/** The rows of a letter that share its cell with an accent. */
function bodyBeside(accent: Picture, letter: Picture, keptRows?: readonly number[]): Picture | undefined {
  const isTall = letter.slice(0, accent.length).some(hasInk);
  return isTall ? keptRows?.map((row) => letter[row]) : letter.slice(accent.length);
}

function sideBySide(left: Picture, right: Picture): Picture {
  return left.map((row, y) => row + right[y]);
}

function horned(picture: Picture, top: number): Picture {
  return picture.map((row, y) => row + (y === top ? '.#' : y === top + 1 ? '#.' : '..'));
}
