import { clamp, indexOfNearest } from '../../base/numbers.js';
import type { LedGrid } from '../../chips/chip.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { luminance } from '../../graphics/srgb.js';
import { type TileLayout, sharesOf } from '../tile-layout.js';
import { MONO } from '../wiring.js';
import type { TransferCurve } from './curve.js';

/** A current step this near the wanted current is taken as it is, which leaves PWM its full range. */
const CLOSE_ENOUGH = 0.03;

/** Reads one tile's LEDs from the picture, at one brightness. What it returns holds until its next call. */
export class Sampler {
  readonly currentStep: number;
  /** The duty of each LED at full light: 255, less white balance and what the current cannot dim. */
  readonly ceilings: Float32Array;
  readonly highestCeiling: number;
  private readonly offsets: Int32Array;
  private readonly channels: Uint8Array;
  private readonly levels: Float32Array;
  private readonly duties: Uint8Array;
  /** The duties four at a time, if each four are neighbours in the picture too. */
  private readonly words: Int32Array | undefined;
  /** The ceiling of all LEDs, if every one is wired and of one colour. */
  readonly evenCeiling: number | undefined;

  /**
   * It dims to a `share` of full light: through the current as far as that reaches, and through PWM beyond. Unless
   * the share is 0, its highest ceiling goes no lower than `leastCeiling`.
   */
  constructor(
    readonly tile: TileLayout,
    displayWidth: number,
    share: number,
    leastCeiling = 0,
  ) {
    const { wiring, grid } = tile;
    const { step, trim } = currentFor(grid, share);
    this.currentStep = step;
    const balance = sharesOf(tile).map((own) => (own === undefined ? 0 : grid.balancesWhite ? 1 : own));
    const strongest = balance.reduce((most, own) => Math.max(most, own), 0);
    const leastTrim = share > 0 && strongest > 0 ? Math.min(1, leastCeiling / 255 / strongest) : 0;
    this.ceilings = Float32Array.from(balance, (own) => 255 * Math.max(trim, leastTrim) * own);
    this.highestCeiling = 255 * Math.max(trim, leastTrim) * strongest;
    this.offsets = Int32Array.from(wiring, (led) => (led ? (led.y * displayWidth + led.x) * 4 : 0));
    this.channels = Uint8Array.from(wiring, (led) => led?.channel ?? MONO);
    this.levels = new Float32Array(wiring.length);
    this.duties = new Uint8Array(wiring.length);
    const isInFours =
      wiring.length % 4 === 0 &&
      this.offsets.every((at, led, all) => led % 4 === 0 || at === all[led - 1] + 4);
    this.words = isInFours ? new Int32Array(this.duties.buffer) : undefined;
    this.evenCeiling = wiring.every((led) => led?.channel === MONO) ? this.ceilings[0] : undefined;
  }

  /** The linear light that the picture asks of one LED. */
  lightAt({ data }: Framebuffer, led: number): number {
    const at = this.offsets[led];
    const channel = this.channels[led];
    return channel === MONO ? luminance(data[at], data[at + 1], data[at + 2]) : data[at + channel];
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
    const { ceilings, offsets, duties, evenCeiling: ceiling } = this;
    if (ceiling === undefined) {
      for (let led = 0; led < duties.length; led++)
        duties[led] = clamp(this.lightAt(picture, led)) * ceilings[led] + 0.5;
      return duties;
    }
    const { data } = picture;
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
}

/** The current's step for a share of full light, and the share of full duty that makes up the rest. */
function currentFor(
  { currents, currentStep, threshold }: LedGrid,
  share: number,
): { step: number; trim: number } {
  // Without PWM, each picture picks its own step.
  if (threshold !== undefined) return { step: currentStep, trim: share };
  const wanted = currents[currentStep] * share;
  const nearest = indexOfNearest(currents, wanted);
  if (wanted > 0 && Math.abs(currents[nearest] / wanted - 1) <= CLOSE_ENOUGH)
    return { step: nearest, trim: 1 };
  const step = currents.findIndex((current) => current > 0 && current >= wanted);
  return { step, trim: wanted / currents[step] };
}
