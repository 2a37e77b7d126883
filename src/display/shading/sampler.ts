import { clamp } from '../../base/numbers.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { MEANT_TO_BE_SEEN, luminance } from '../../graphics/srgb.js';
import { type TileLayout, sharesOf } from '../tile-layout.js';
import { MONO } from '../channels.js';
import type { TransferCurve } from './curve.js';
import { type Dimming, dimmingFor } from './dimming.js';

/** From this ceiling up, a one-colour LED rounds nothing to dark that was meant to be seen. Blue is the faintest. */
const SAFE_CEILING = 0.51 / luminance(0, 0, MEANT_TO_BE_SEEN);

/** Reads one tile's LEDs from the picture, at one brightness. What it returns holds until its next call. */
export class Sampler {
  readonly dimming: Dimming;
  /** The duty of each LED at full light: 255, less white balance and what the current cannot dim. */
  readonly ceilings: Float32Array;
  /** For each LED, the next one of its pixel, in a circle. An LED that is alone has itself. */
  readonly siblings: Int32Array;
  /** The ceiling of all LEDs, if every one is wired and of one colour. */
  readonly evenCeiling: number | undefined;
  /** Whether the last `dutiesOf` may have left an LED dark that `keepLit` would light. */
  mayHaveLost: boolean;
  private readonly offsets: Int32Array;
  /** Where each LED's light is in the picture, if no LED is of one colour or of a pixel with two. */
  private readonly sources: Int32Array | undefined;
  private readonly channels: Uint8Array;
  private readonly levels: Float32Array;
  private readonly duties: Uint8Array;
  /** The duties four at a time, if each four are neighbours in the picture too. */
  private readonly words: Int32Array | undefined;

  /** It dims to a `share` of full light. */
  constructor(
    readonly tile: TileLayout,
    displayWidth: number,
    share: number,
  ) {
    const { wiring, grid } = tile;
    this.dimming = dimmingFor(grid, share);
    const balance = sharesOf(tile).map((own) => (own === undefined ? 0 : grid.balancesWhite ? 1 : own));
    this.ceilings = Float32Array.from(balance, (own) => 255 * this.dimming.trim * own);
    this.offsets = Int32Array.from(wiring, (led) => (led ? (led.y * displayWidth + led.x) * 4 : 0));
    this.channels = Uint8Array.from(wiring, (led) => led?.channel ?? MONO);
    this.siblings = siblingsOf(this.offsets, balance);
    const isPlainRgb = wiring.every((led, at) => !led || (led.channel !== MONO && !this.isOfTwo(at)));
    this.sources = isPlainRgb
      ? this.offsets.map((offset, led) => offset + (this.channels[led] % MONO))
      : undefined;
    this.levels = new Float32Array(wiring.length);
    this.duties = new Uint8Array(wiring.length);
    const isInFours =
      wiring.length % 4 === 0 &&
      this.offsets.every((at, led, all) => led % 4 === 0 || at === all[led - 1] + 4);
    this.words = isInFours ? new Int32Array(this.duties.buffer) : undefined;
    this.evenCeiling = wiring.every((led) => led?.channel === MONO) ? this.ceilings[0] : undefined;
    this.mayHaveLost = (this.evenCeiling ?? 0) < SAFE_CEILING;
  }

  /** The linear light that the picture asks of one LED. */
  lightAt({ data }: Framebuffer, led: number): number {
    const at = this.offsets[led];
    const channel = this.channels[led];
    return channel === MONO ? luminance(data[at], data[at + 1], data[at + 2]) : data[at + channel];
  }

  /** The light of the strongest channel of an LED's pixel. */
  strongestAt({ data }: Framebuffer, led: number): number {
    const at = this.offsets[led];
    const redOrGreen = data[at] > data[at + 1] ? data[at] : data[at + 1];
    return redOrGreen > data[at + 2] ? redOrGreen : data[at + 2];
  }

  /**
   * The light of the part of a pixel's colour that an LED stands for, or 0 if that is under `least`. A one-colour LED
   * stands for all of it. The two LEDs of a two-colour pixel stand for a colour that neither of them has.
   */
  partAt(picture: Framebuffer, led: number, least: number): number {
    if (this.channels[led] === MONO) return this.strongestAt(picture, led);
    const own = this.lightAt(picture, led);
    if (own >= least) return own;
    const isLacking = this.isOfTwo(led) && this.lightAt(picture, this.siblings[led]) < least;
    return isLacking ? this.strongestAt(picture, led) : 0;
  }

  /** Duties before rounding. */
  levelsOf(picture: Framebuffer, transfer: TransferCurve | undefined): Float32Array {
    const { levels, ceilings } = this;
    for (let led = 0; led < levels.length; led++) {
      const light = this.lightAt(picture, led);
      levels[led] = (transfer ? transfer(light) : light < 1 ? light : 1) * ceilings[led];
    }
    return levels;
  }

  /** Its duties, out of those of the whole picture at its `evenCeiling`. */
  pickFrom(greys: DataView): Uint8Array {
    const { offsets, duties, words } = this;
    if (words)
      for (let word = 0; word < words.length; word++)
        words[word] = greys.getInt32(offsets[4 * word] >> 2, true);
    else for (let led = 0; led < duties.length; led++) duties[led] = greys.getUint8(offsets[led] >> 2);
    return duties;
  }

  /** From the picture straight to duties, in one pass, for when nothing has to be done to the levels. */
  dutiesOf(picture: Framebuffer): Uint8Array {
    const { ceilings, offsets, sources, duties, evenCeiling: ceiling } = this;
    const { data } = picture;
    if (sources) {
      let hasLost = false;
      for (let led = 0; led < duties.length; led++) {
        const level = clamp(data[sources[led]]) * ceilings[led];
        duties[led] = level + 0.5;
        if (level < 0.5 && level > 0) hasLost = true;
      }
      this.mayHaveLost = hasLost;
      return duties;
    }
    if (ceiling === undefined) {
      for (let led = 0; led < duties.length; led++)
        duties[led] = clamp(this.lightAt(picture, led)) * ceilings[led] + 0.5;
      return duties;
    }
    const highest = (ceiling + 0.5) | 0;
    const red = luminance(ceiling, 0, 0);
    const green = luminance(0, ceiling, 0);
    const blue = luminance(0, 0, ceiling);
    for (let led = 0; led < duties.length; led++) {
      const at = offsets[led];
      const duty = (red * data[at] + green * data[at + 1] + blue * data[at + 2] + 0.5) | 0;
      duties[led] = duty > highest ? highest : duty < 0 ? 0 : duty;
    }
    return duties;
  }

  private isOfTwo(led: number): boolean {
    const { siblings } = this;
    return siblings[led] !== led && siblings[siblings[led]] === led;
  }
}

/** LEDs that are not fitted, or that the white balance switches off, belong to no pixel. */
function siblingsOf(offsets: Int32Array, balance: readonly number[]): Int32Array {
  const siblings = Int32Array.from(offsets.keys());
  const firsts = new Map<number, number>();
  offsets.forEach((offset, led) => {
    if (balance[led] === 0) return;
    const first = firsts.get(offset) ?? led;
    firsts.set(offset, first);
    [siblings[led], siblings[first]] = [siblings[first], led];
  });
  return siblings;
}
