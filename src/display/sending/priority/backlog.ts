import { byteTime, transferTime } from '../../../bus/cost.js';
import { type Undo, save } from '../../../chips/checkpoint.js';
import type { ChipState } from '../../../chips/chip.js';
import { linearToSrgb } from '../../../graphics/srgb.js';
import type { ChipTile } from '../chip-tile.js';

/** How bright each duty looks, from 0 to 255. */
const LOOKS = Float32Array.from({ length: 256 }, (_, duty) => 255 * linearToSrgb(duty / 255));

/**
 * An error's weight grows by 1 for each of these ms of its age. An error that built up slowly will also come back
 * slowly once it is fixed.
 */
const AGEING = 20;

/** The LEDs of one chip that differ from the picture, and which of them this frame sends. Times are in ms. */
export class Backlog {
  /** When the oldest wrong LED became wrong. */
  oldest = Infinity;
  /** What the chip should show. */
  wanted: ChipState;
  /** The bus time for all of it. */
  wholeTime = 0;
  /** The bus time that it takes even with no LED changed, as for a refresh. */
  choreTime = 0;
  /** The duties that this frame will leave it with. */
  readonly chosen: Uint8Array;
  private readonly wrongSince: Float64Array;
  private readonly lastWanted: Uint8Array;
  /** The squared error, in sRGB levels and weighted by its age, that sending each LED would remove. */
  private readonly gains: Float32Array;
  private totalGain = 0;
  /**
   * Back pointers of the Viterbi pass in `pickAt`: for each LED and state, whether the best path sends the LED
   * before.
   */
  private readonly trail: Uint8Array;
  private readonly perRun: number;
  private readonly perLed: number;

  constructor(readonly tile: ChipTile) {
    const { length } = tile.shown.duties;
    const { cost } = tile.link;
    const { transfers = 1, bytesPerLed = 1 } = tile.layout.grid.runs ?? {};
    this.wanted = tile.shown;
    this.chosen = new Uint8Array(length);
    this.wrongSince = new Float64Array(length).fill(Infinity);
    this.lastWanted = new Uint8Array(length);
    this.gains = new Float32Array(length);
    this.trail = new Uint8Array(length);
    this.perRun = (transfers * transferTime(1, cost)) / 1000;
    this.perLed = bytesPerLed * (byteTime(cost) / 1000 + this.perRun / (cost.maxWrite - 1));
  }

  get state(): ChipState {
    return { ...this.wanted, duties: this.chosen, isPartial: true };
  }

  /** Whether the picture asks the same of it as in the last frame. */
  get isUnchanged(): boolean {
    return Buffer.compare(this.wanted.duties, this.lastWanted) === 0;
  }

  /** About the time that sending every LED takes. */
  get fullTime(): number {
    return this.perRun + this.perLed * this.chosen.length;
  }

  /** The mean squared step of the LEDs that this frame changes. */
  get contrast(): number {
    const { chosen } = this;
    const { duties } = this.tile.shown;
    let [squares, changed] = [0, 0];
    for (let led = 0; led < chosen.length; led++) {
      if (chosen[led] === duties[led]) continue;
      squares += (LOOKS[chosen[led]] - LOOKS[duties[led]]) ** 2;
      changed++;
    }
    return squares / (changed || 1);
  }

  ask(wanted: ChipState, now: number): this {
    this.wanted = wanted;
    this.wholeTime = this.tile.timeFor(wanted, now);
    return this;
  }

  /** Finds the time for the chores alone. */
  beginChoice(now: number): void {
    this.clear();
    this.choreTime = this.tile.hasChore(this.wanted, now) ? this.tile.timeFor(this.state, now) : 0;
  }

  /** Takes back all that was chosen. */
  clear(): void {
    const { chosen, wanted, tile } = this;
    chosen.set(tile.shown.duties);
    // A duty under a breath costs no bus time, and it must be right when the breath ends.
    for (const breath of [wanted.breath, tile.shown.breath]) {
      breath?.slotOfLed.forEach((slot, led) => slot > 0 && (chosen[led] = wanted.duties[led]));
    }
  }

  /** Works out the gains of what is not chosen yet, for `pickAt`. */
  weigh(now: number): void {
    const { gains, chosen, wrongSince } = this;
    const { duties } = this.wanted;
    let total = 0;
    for (let led = 0; led < gains.length; led++) {
      const error = LOOKS[duties[led]] - LOOKS[chosen[led]];
      total += gains[led] = error * error * (1 + Math.max(0, now - wrongSince[led]) / AGEING);
    }
    this.totalGain = total;
  }

  /**
   * Picks the runs of LEDs whose gain most exceeds their cost, and returns their bus time. `price` is the Lagrange
   * multiplier: the cost of one ms. It is a Viterbi pass with two states, inside a run and outside. With `choose`,
   * the runs are added to the frame.
   */
  pickAt(price: number, choose = false): number {
    const { gains, trail, perRun, perLed, totalGain } = this;
    if (totalGain === 0) return 0;
    const opening = price * perRun;
    const keeping = price * perLed;
    let inside = -Infinity;
    let outside = 0;
    let insideTime = 0;
    let outsideTime = 0;
    for (let led = 0; led < gains.length; led++) {
      const goesOn = inside > outside - opening;
      const hasClosed = inside > outside;
      const base = goesOn ? inside : outside - opening;
      const baseTime = goesOn ? insideTime : outsideTime + perRun;
      if (hasClosed) {
        outside = inside;
        outsideTime = insideTime;
      }
      inside = base + gains[led] - keeping;
      insideTime = baseTime + perLed;
      trail[led] = (goesOn ? 2 : 0) | (hasClosed ? 1 : 0);
    }
    // The driver may know a cheaper way for all of it, such as the on/off bits.
    const rest = this.wholeTime - this.choreTime;
    if (totalGain - price * rest >= Math.max(inside, outside)) {
      if (choose) this.chosen.set(this.wanted.duties);
      return rest;
    }
    for (let led = gains.length - 1, isIn = inside > outside; choose && led >= 0; led--) {
      if (isIn) this.chosen[led] = this.wanted.duties[led];
      isIn = (trail[led] & (isIn ? 2 : 1)) !== 0;
    }
    return inside > outside ? insideTime : outsideTime;
  }

  /** Chooses, in order and while there is time, the LEDs that have been wrong since `cutoff`. Gives their time. */
  sweep(room: number, cutoff: number): number {
    const { chosen, wrongSince, perRun, perLed } = this;
    const { duties } = this.wanted;
    const rest = this.wholeTime - this.choreTime;
    if (cutoff === Infinity && rest <= room) {
      chosen.set(duties);
      return rest;
    }
    let time = 0;
    for (let led = 0, last = -Infinity; led < chosen.length; led++) {
      if (chosen[led] === duties[led] || wrongSince[led] > cutoff) continue;
      const bridge = (led - last) * perLed;
      const more = Math.min(bridge, perRun + perLed);
      if (time + more > room) break;
      for (let each = more === bridge ? last + 1 : led; each <= led; each++) chosen[each] = duties[each];
      time += more;
      last = led;
    }
    return time;
  }

  /** Chooses the LED that has been wrong for longest, whatever that costs. */
  chooseOldest(): void {
    const { duties } = this.wanted;
    const wrong = [...duties.keys()].filter((led) => duties[led] !== this.chosen[led]);
    const [led] = wrong.sort((a, b) => this.wrongSince[a] - this.wrongSince[b] || a - b);
    if (wrong.length > 0) this.chosen[led] = duties[led];
  }

  save(): Undo {
    return save(this, this.wrongSince, this.lastWanted);
  }

  /** Notes that the frame sends `sent`, where the picture asked for `asked`. */
  settle(asked: Uint8Array, sent: Uint8Array, now: number): void {
    const { wrongSince } = this;
    this.lastWanted.set(asked);
    if (sent === asked && this.oldest === Infinity) return;
    let oldest = Infinity;
    for (let led = 0; led < wrongSince.length; led++) {
      const since = sent[led] === asked[led] ? Infinity : Math.min(wrongSince[led], now);
      wrongSince[led] = since;
      if (since < oldest) oldest = since;
    }
    this.oldest = oldest;
  }
}
