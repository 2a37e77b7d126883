import { InputError } from '../../../base/errors.js';
import { MEGABYTE } from '../../../base/memory.js';
import type { Budget } from '../../../base/budget.js';
import { type Face, heightOf } from '../face.js';
import { GLYPH_BYTES, GLYPH_CACHE_BYTES } from '../glyph-cache.js';
import type { Cluster, TextSpan } from '../shaping/clusters.js';

/** What holds a layout to a budget. */
export interface Allowance {
  /** Hears how many bytes the block will take in all, before it does. It may throw to refuse them. */
  hold(bytes: number): void;
  /** Hears of a cost that all text shares. */
  share(bytes: number, key: string): void;
  readonly limitTime: Budget['limitTime'];
}

/** A character's cells, and what `characters()` makes of it. A line takes about as much. */
const CHARACTER_BYTES = 600;
/** An icon has a reference to a colour beside each byte of ink. */
const ICON_WEIGHT = 9;
/** This much ink takes seconds to draw. */
const MOST_INK = 24 * MEGABYTE;
/** Text up to this long is split, ordered and placed in a few ms. */
const SHORT = 1000;
/** Up to this, it takes a few tens. A time limit would then refuse text only because the machine is busy. */
const LONGEST_UNTIMED = 8000;

/** The costs of one layout. With no allowance, nothing is counted or limited. */
export class LayoutCosts {
  readonly isLong: boolean;
  private readonly length: number;

  constructor(
    spans: readonly TextSpan[],
    private readonly allowance: Allowance | undefined,
  ) {
    this.length = spans.reduce((total, { text = '' }) => total + text.length + 1, 0);
    this.isLong = this.length > SHORT;
    allowance?.hold(this.length * CHARACTER_BYTES);
    allowance?.share(GLYPH_CACHE_BYTES, 'glyph cache');
  }

  /** Runs work whose time grows with the text's length. */
  limited<T>(work: () => T): T {
    if (!this.allowance || this.length <= LONGEST_UNTIMED) return work();
    return this.allowance.limitTime(`Text of ${this.length.toLocaleString('en')} characters`, work);
  }

  /** Each different character is drawn once, and is taken to fill a square of the face's height. */
  holdGlyphs(paragraphs: readonly (readonly Cluster[])[], face: Face): void {
    if (!this.allowance) return;
    const different = new Set(
      paragraphs.flatMap((clusters) => clusters.map(({ icon, text }) => icon ?? text)),
    );
    const icons = [...different].filter((each) => typeof each !== 'string').length;
    const ink = (different.size + icons * (ICON_WEIGHT - 1)) * heightOf(face) ** 2;
    if (ink > MOST_INK) {
      throw new InputError(
        `The text has ${different.size.toLocaleString('en')} different characters of ${heightOf(face)} rows, ` +
          `which is over the limit of ${MOST_INK / MEGABYTE} MB of glyphs. Use a smaller size, or less text.`,
      );
    }
    this.allowance.hold(this.length * CHARACTER_BYTES + different.size * GLYPH_BYTES + ink);
  }
}
