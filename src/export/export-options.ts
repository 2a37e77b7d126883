import type { DisplayOutline } from '../display/display.js';
import type { Inputs } from '../options/fields.js';
import { text } from '../options/scalars.js';
import { runFields } from '../player/player.js';

export const exportFields = {
  name: text().default('animation').about('What the animation is called in C. It is made into a safe name.'),
  fps: runFields.fps,
  duration: runFields.duration.about('How much of the scene. Unless set, one play.'),
  loop: runFields.loop.about('How many times that plays. Unless set, as the scene does.'),
  onProgress: runFields.onProgress,
};

/** What to export of a scene, and under which name. */
export type ExportOptions = Inputs<typeof exportFields>;

/** What `exportFirmware` made. */
export interface Firmware {
  /** The text of a C99 header, with the player and the animation. */
  readonly header: string;
  /** The animation's name in it. */
  readonly name: string;
  readonly display: DisplayOutline;
  /** The animation's bytes. The player's code comes on top, once. */
  readonly flashBytes: number;
  /** Those that change the LEDs, in one pass. */
  readonly frames: number;
  /** Of one pass, in ms. */
  readonly duration: number;
  /** `Infinity` for no end. */
  readonly passes: number;
  /** The most ms that a frame takes on the bus, by the cost model. */
  readonly longestFrame: number;
  /** The flash at a half and a quarter of the frame rate, where that is less. */
  readonly atLowerFps: readonly { readonly fps: number; readonly flashBytes: number }[];
  readonly warnings: readonly string[];
}
