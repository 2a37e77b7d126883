import { clamp, indexOfNearest } from '../base/numbers.js';
import type { ChipState } from '../chips/chip.js';
import type { Framebuffer } from '../graphics/framebuffer.js';
import { luminance } from '../graphics/srgb.js';
import type { TileLayout } from './layout.js';
import { MONO } from './wiring.js';

/** A current step this near the wanted current is taken as it is, which leaves PWM its full range. */
const CLOSE_ENOUGH = 0.03;

/** Above this duty, one step is too small to see, and dithering would only cost bus time. */
const DIM = 32;

export interface Shaping {
  /** From linear light to a share of full duty; absent where they are the same. */
  readonly transfer: ((light: number) => number) | undefined;
  readonly minDuty: number;
}

/** Turns the picture into one chip's duties and current. */
export class Output {
  readonly state: ChipState;
  /** The duty of each LED at full light: 255, less white balance and what the current cannot dim. */
  readonly ceilings: Float32Array;
  /** Duties before rounding. */
  readonly levels: Float32Array;
  private readonly offsets: Int32Array;
  private readonly channels: Uint8Array;
  /** Whether every LED is wired and of one colour, so that all have one ceiling. */
  private readonly isEven: boolean;

  constructor(
    private readonly tile: TileLayout,
    displayWidth: number,
    private readonly shaping: Shaping,
  ) {
    const { wiring, chip } = tile;
    this.offsets = Int32Array.from(wiring, (led) => (led ? (led.y * displayWidth + led.x) * 4 : 0));
    this.channels = Uint8Array.from(wiring, (led) => led?.channel ?? MONO);
    this.ceilings = new Float32Array(wiring.length);
    this.levels = new Float32Array(wiring.length);
    this.state = { duties: new Uint8Array(wiring.length), currentStep: chip.currentStep };
    this.isEven = wiring.every((led) => led?.channel === MONO);
  }

  /** Dims to a share of full light: through the current as far as it reaches, and through PWM beyond. */
  dimTo(share: number): void {
    const { chip, wiring, whiteBalance } = this.tile;
    const { currents } = chip;
    const wanted = currents[chip.currentStep] * share;
    let step = indexOfNearest(currents, wanted);
    let trim = 1;
    if (wanted === 0 || Math.abs(currents[step] / wanted - 1) > CLOSE_ENOUGH) {
      step = currents.findIndex((current) => current > 0 && current >= wanted);
      trim = wanted / currents[step];
    }
    this.state.currentStep = step;
    wiring.forEach((led, index) => {
      this.ceilings[index] = led ? 255 * trim * (led.channel === MONO ? 1 : whiteBalance[led.channel]) : 0;
    });
  }

  /** The linear light that the picture asks of one LED. */
  lightAt({ data }: Framebuffer, led: number): number {
    const at = this.offsets[led];
    const channel = this.channels[led];
    return channel === MONO ? luminance(data[at], data[at + 1], data[at + 2]) : data[at + channel];
  }

  /** From the picture straight to duties, for a display with no curve, lowest duty, dithering or power limit. */
  round(frame: Framebuffer): void {
    const { ceilings, offsets } = this;
    const { duties } = this.state;
    if (!this.isEven) {
      for (let led = 0; led < duties.length; led++)
        duties[led] = clamp(this.lightAt(frame, led)) * ceilings[led] + 0.5;
      return;
    }
    const { data } = frame;
    const ceiling = ceilings[0];
    const highest = (ceiling + 0.5) | 0;
    const red = luminance(ceiling, 0, 0);
    const green = luminance(0, ceiling, 0);
    const blue = luminance(0, 0, ceiling);
    for (let led = 0; led < duties.length; led++) {
      const at = offsets[led];
      const duty = (red * data[at] + green * data[at + 1] + blue * data[at + 2] + 0.5) | 0;
      duties[led] = duty > highest ? highest : duty < 0 ? 0 : duty;
    }
  }

  sample(frame: Framebuffer): void {
    const { levels, ceilings } = this;
    const { transfer } = this.shaping;
    for (let led = 0; led < levels.length; led++) {
      const light = this.lightAt(frame, led);
      levels[led] = (transfer ? transfer(light) : light < 1 ? light : 1) * ceilings[led];
    }
  }

  /** The mean current of the LEDs in mA, with those that `isFull` names at full duty. */
  milliamps(isFull?: (led: number) => boolean): number {
    const { levels, state, tile, shaping } = this;
    let duty = 0;
    for (let led = 0; led < levels.length; led++) {
      duty += isFull?.(led)
        ? 255
        : levels[led] > 0
          ? Math.max(Math.round(levels[led]), levels[led], shaping.minDuty)
          : 0;
    }
    return (duty / 256) * tile.chip.currents[state.currentStep] * tile.chip.scanDuty;
  }

  /**
   * Rounds the levels into duties; down, when `scale` holds them under a power limit. With `phases` above 1,
   * dim levels alternate between two duties over that many frames. Returns whether any LED alternates.
   */
  quantise(scale: number, phases: number, frameNumber: number): boolean {
    const { levels } = this;
    const { duties } = this.state;
    let alternates = false;
    for (let led = 0; led < levels.length; led++) {
      const level = levels[led] > 0.01 ? Math.max(levels[led], this.shaping.minDuty) : 0;
      if (scale < 1) duties[led] = level * scale;
      else if (phases === 1 || level >= DIM) duties[led] = level + 0.5;
      else {
        const parts = Math.round(level * phases);
        alternates ||= parts % phases !== 0;
        // Neighbours take turns, so that the panel as a whole stays steady.
        const turn = (frameNumber + led + Math.floor(led / this.tile.chip.columns)) % phases;
        duties[led] = (parts + turn) / phases;
      }
    }
    return alternates;
  }
}
