import type { Point, Rect, Size } from './geometry.js';

/** A character of 7 or 14 segments. Each of its lights is a list of the pixels to paint for it. */
export interface Digit {
  /** a to g; or a to f, the two halves of g, and the inner segments from the top left to the bottom right. */
  readonly segments: readonly (readonly Point[])[];
  /** Its decimal point. It is empty if there is none. */
  readonly point: readonly Point[];
  /** The colon after it. It is empty if there is none. */
  readonly colon: readonly Point[];
}

/** What an effect sees of a display or of a part of one. */
export interface Surface extends Size {
  /** Whether its last column lies next to its first. */
  readonly ring: boolean;
  /** Its digits from left to right, if it is a row of them. */
  readonly digits: readonly Digit[] | undefined;
}

/** A named part of a display. */
export interface Part extends Surface {
  /** The display's pixels that it may paint. */
  readonly rect: Rect;
  /** Where its picture's top left corner is on the display. A strip has none, since it may bend. */
  readonly origin: Point | undefined;
  /** The display's pixel that each of its pixels goes to. Left out, it is simply all of `rect`. */
  readonly links?: readonly { readonly from: Point; readonly to: Point }[];
}

export function rectangularPart(rect: Rect): Part {
  const [x, y, width, height] = rect;
  return { width, height, ring: false, digits: undefined, rect, origin: [x, y] };
}
