import { clamp, lerp } from '../../base/numbers.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { lightOf } from '../../graphics/srgb.js';
import { type Ground, type LevelPicture, borderOf, distanceTo, levelsOf } from './ground.js';

// On LEDs, a white ground outshines its subject. There are two ways to turn it dark. A drawing is ink on paper, so
// its ink is lit. Anything else keeps its own light, and only the ground around it goes.

/** A soft shadow is a light grey that changes this little from one pixel to the next. It goes with the ground. */
const SHADOW = { darkest: 0.6, tinge: 0.08, step: 0.05 };
/** Under this level in all channels, a colour is black ink. */
const BLACK_INK = 0.3;
/** A drawing has at least this share of its solid areas in black, or else in one colour. */
const [MOSTLY_BLACK, MOSTLY_ONE_COLOR] = [0.6, 0.8];
/** A subject with less than this share in solid areas is made of lines. */
const FEW_SOLIDS = 0.3;
/** Colours are counted in this many steps for each channel. */
const STEPS = 8;

/** Counts the colours of a subject on white, to tell a drawing from a photo or a coloured cartoon. */
export class InkCount {
  private marked = 0;
  private solid = 0;
  private black = 0;
  private readonly colors = new Uint32Array(STEPS ** 3);

  add({ width, height, levels }: LevelPicture, { color, tolerance }: Ground): void {
    const isMarked = (at: number): boolean => distanceTo(color, levels, at) > tolerance;
    const stepOf = (level: number): number => Math.round(level * (STEPS - 1));
    const row = 4 * width;
    for (let y = 1; y < height - 1; y++) {
      for (let at = y * row + 4; at < (y + 1) * row - 4; at += 4) {
        if (!isMarked(at)) continue;
        this.marked++;
        if (!(isMarked(at - 4) && isMarked(at + 4) && isMarked(at - row) && isMarked(at + row))) continue;
        this.solid++;
        if (Math.max(levels[at], levels[at + 1], levels[at + 2]) < BLACK_INK) this.black++;
        this.colors[(stepOf(levels[at]) * STEPS + stepOf(levels[at + 1])) * STEPS + stepOf(levels[at + 2])]++;
      }
    }
  }

  get isDrawing(): boolean {
    const { marked, solid, black, colors } = this;
    const commonest = Math.max(...colors);
    return (
      solid < FEW_SOLIDS * marked || black >= MOSTLY_BLACK * solid || commonest >= MOSTLY_ONE_COLOR * solid
    );
  }
}

/** In place: each pixel is as bright as it has ink, in the ink's hue. Black ink is white. */
export function lightInk(picture: Framebuffer, { color, tolerance }: Ground, inColor: boolean): void {
  const { data } = picture;
  const { levels } = levelsOf(picture);
  const paper = lightOf(1 - tolerance);
  for (let at = 0; at < data.length; at += 4) {
    // Tinted paper would tint the ink.
    for (let channel = 0; channel < 3; channel++) levels[at + channel] /= color[channel];
    const least = Math.min(levels[at], levels[at + 1], levels[at + 2]);
    const chroma = Math.max(levels[at], levels[at + 1], levels[at + 2]) - least;
    // The share of the pixel that ink covers, which keeps a thin line as a faint light.
    const ink = levels[at + 3] * clamp(1 - lightOf(least) / paper);
    const saturation = inColor && ink > 0 ? clamp((3 * chroma) / (1 - least) - 0.3) : 0;
    for (let index = at; index < at + 3; index++)
      data[index] =
        ink * (saturation > 0 ? lightOf(lerp(1, (levels[index] - least) / chroma, saturation)) : 1);
  }
}

/** In place: the ground turns black as far as a flood fill from the edge reaches, so white eyes stay white. */
export function keyOut(picture: Framebuffer, { color, tolerance }: Ground): void {
  const { data, width } = picture;
  const seen = levelsOf(picture);
  const { levels } = seen;
  const isGround = (at: number): boolean => distanceTo(color, levels, at) <= Math.max(tolerance, SHADOW.step);
  const isShadow = (at: number, from: number): boolean => {
    const least = Math.min(levels[at], levels[at + 1], levels[at + 2]);
    const tinge = Math.max(levels[at], levels[at + 1], levels[at + 2]) - least;
    return (
      least >= SHADOW.darkest && tinge <= SHADOW.tinge && distanceTo(levels, levels, at, from) <= SHADOW.step
    );
  };
  const isFlooded = new Uint8Array(data.length / 4);
  const waiting = borderOf(seen).filter(isGround);
  for (const at of waiting) isFlooded[at / 4] = 1;
  const spread = (at: number, from: number): void => {
    if (at < 0 || at >= data.length || isFlooded[at / 4]) return;
    if (isGround(at) || isShadow(at, from)) {
      isFlooded[at / 4] = 1;
      waiting.push(at);
      return;
    }
    // A pixel at the subject's edge is partly ground, and would leave a white rim.
    const white = Math.min(data[at], data[at + 1], data[at + 2]);
    for (let index = at; index < at + 3; index++) data[index] -= white;
  };
  for (let at = waiting.pop(); at !== undefined; at = waiting.pop()) {
    data.fill(0, at, at + 3);
    const x = (at / 4) % width;
    if (x > 0) spread(at - 4, at);
    if (x < width - 1) spread(at + 4, at);
    spread(at - 4 * width, at);
    spread(at + 4 * width, at);
  }
}
