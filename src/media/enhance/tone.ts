import { clamp, lerp } from '../../base/numbers.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { otsuThreshold, percentile } from '../../graphics/histogram.js';
import { levelOf, lightOf, luminance } from '../../graphics/srgb.js';

/** What is done to the sRGB levels of every frame of a shrunk picture. */
export interface Tone {
  /** The levels that become black and full light. */
  readonly low: number;
  readonly high: number;
  /** Moves the level between the picture's dark and bright parts towards `MIDDLE`. */
  readonly gamma: number;
  readonly inColor: boolean;
}

const BINS = 255;
/** This share of the pixels may become black, and this share of the subject's full light. */
const [DARKEST, BRIGHTEST] = [0.03, 0.03];
/** More gain would blow up the noise of a dark photo. A subject on a flat ground has none, and may be a thin line. */
const [MOST_GAIN, MOST_GAIN_ON_GROUND] = [2.5, 12];
const HIGHEST_LOW = 0.5;
/** With less contrast than this there is hardly a picture, as in a fine texture, and it is stretched less. */
const FAINTEST_PICTURE = 0.08;
/** Where the level between the dark and the bright part goes. It is under a half, so that edges count as dark. */
const MIDDLE = 0.44;
const [LEAST_GAMMA, MOST_GAMMA] = [0.7, 1.6];
/** The amount of the unsharp mask. */
const SHARPNESS = 0.8;
/** On one-colour LEDs, grey is this far from the luminance to the strongest channel, which keeps red and blue visible. */
const COLOR_WEIGHT = 0.2;

/** Counts the levels of frames, to find one tone for all of them. */
export class ToneCount {
  private readonly strongest = new Float64Array(BINS + 1);
  private readonly weakest = new Float64Array(BINS + 1);

  constructor(private readonly inColor: boolean) {}

  add({ data }: Framebuffer): void {
    for (let at = 0; at < data.length; at += 4) {
      const strongest = brightnessAt(data, at, this.inColor);
      const weakest = this.inColor ? levelOf(Math.min(data[at], data[at + 1], data[at + 2])) : strongest;
      this.strongest[Math.round(strongest * BINS)]++;
      this.weakest[Math.round(weakest * BINS)]++;
    }
  }

  tone(hasDarkGround: boolean): Tone {
    const { strongest, weakest, inColor } = this;
    const darkest = percentile(weakest, DARKEST);
    const subject = hasDarkGround ? strongest.slice().fill(0, 0, darkest + BINS / 32) : strongest;
    const brightest = percentile(subject, 1 - BRIGHTEST) / BINS;
    const leastRange = 1 / (hasDarkGround ? MOST_GAIN_ON_GROUND : MOST_GAIN);
    // A picture of little contrast keeps some of its own level, and is not pulled down to black.
    const low = clamp(Math.min(darkest / BINS, brightest - leastRange / 2), 0, HIGHEST_LOW);
    const high = Math.max(brightest, low + leastRange);
    const middle = clamp((otsuThreshold(strongest) / BINS - low) / (high - low), 0.1, 0.9);
    const isFullRange = high === brightest;
    const gamma = clamp(Math.log(MIDDLE) / Math.log(middle), isFullRange ? LEAST_GAMMA : 1, MOST_GAMMA);
    const contrast = brightest - percentile(strongest, DARKEST) / BINS;
    const share = clamp(contrast / FAINTEST_PICTURE);
    return { low: low * share, high: lerp(1, high, share), gamma: lerp(1, gamma, share), inColor };
  }
}

/** Stretches and sharpens a frame, in place. Each pixel keeps its hue. For one-colour LEDs it becomes grey. */
export function applyTone({ width, height, data }: Framebuffer, { low, high, gamma, inColor }: Tone): void {
  const stretch = (level: number): number => Math.max(0, (level - low) / (high - low));
  const levels = new Float32Array(width * height);
  for (let pixel = 0; pixel < levels.length; pixel++)
    levels[pixel] = stretch(brightnessAt(data, 4 * pixel, inColor)) ** gamma;
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const across = levels[x > 0 ? pixel - 1 : pixel] + levels[x < width - 1 ? pixel + 1 : pixel];
      const down = levels[y > 0 ? pixel - width : pixel] + levels[y < height - 1 ? pixel + width : pixel];
      const level = clamp(levels[pixel] + SHARPNESS * (levels[pixel] - (across + down) / 4));
      const at = 4 * pixel;
      const scale = inColor && level > 0 ? level / stretch(brightnessAt(data, at, true)) : 0;
      for (let index = at; index < at + 3; index++)
        data[index] = lightOf(inColor ? stretch(levelOf(data[index])) * scale : level);
      data[at + 3] = Math.max(data[at + 3], lightOf(level));
    }
  }
}

function brightnessAt(data: Float32Array, at: number, inColor: boolean): number {
  const strongest = levelOf(Math.max(data[at], data[at + 1], data[at + 2]));
  return inColor
    ? strongest
    : lerp(levelOf(luminance(data[at], data[at + 1], data[at + 2])), strongest, COLOR_WEIGHT);
}
