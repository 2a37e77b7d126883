import { InputError } from '../../base/errors.js';
import { quote } from '../../base/words.js';
import { type ChipName, modelOf } from '../../chips/catalogue.js';
import type { LedGrid } from '../../chips/chip.js';

/** A chip's LEDs, by their numbers and by their pins. */
export class LedNames {
  readonly count: number;
  private readonly byPins: Map<string, number>;

  constructor(
    private readonly chip: ChipName,
    private readonly grid: LedGrid,
  ) {
    this.count = grid.columns * grid.rows;
    this.byPins = new Map(Array.from({ length: this.count }, (_, led) => [keyOf(this.pinsOf(led)), led]));
  }

  /** As the datasheet names them, such as `SW3/CS5`. */
  pinsOf(led: number): string {
    const { columns } = this.grid;
    return modelOf(this.chip).pinsOf(Math.floor(led / columns), led % columns);
  }

  describe(led: number): string {
    return `LED ${led} (${this.pinsOf(led)})`;
  }

  /** One LED, or a range `a..b` in either direction. A range of pins within one column runs along that column. */
  parse(written: string): number[] {
    const ends = written.split('..');
    if (ends.length > 2)
      throw new InputError(`${quote(written)} is no range of LEDs. Write one such as 0..9.`);
    const [first, last = first] = ends.map((end) => this.find(end.trim()));
    const { columns } = this.grid;
    const isColumn = !ends.some(isNumber) && first % columns === last % columns;
    const step = (last < first ? -1 : 1) * (isColumn ? columns : 1);
    return Array.from({ length: (last - first) / step + 1 }, (_, index) => first + index * step);
  }

  find(written: string): number {
    const led = isNumber(written) ? Number(written) : this.byPins.get(keyOf(written));
    if (led !== undefined && led < this.count) return led;
    const last = this.count - 1;
    const what = isNumber(written) ? `LED ${written}` : `LED at ${quote(written)}`;
    throw new InputError(
      `This ${this.chip} has no ${what}. Write a number from 0 to ${last}, pins from ${this.pinsOf(0)} to ` +
        `${this.pinsOf(last)}, or a range such as 0..${Math.min(9, last)}.`,
    );
  }
}

function isNumber(written: string): boolean {
  return /^\s*\d+\s*$/.test(written);
}

/** The two pins may come in either order, and in any letter case. */
function keyOf(pins: string): string {
  return pins.toUpperCase().replace(/\s/g, '').split('/').sort().join('/');
}
