import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../base/errors.js';
import { random, round } from '../base/numbers.js';
import type { DisplayOptions } from '../display/options.js';
import { Framebuffer } from '../graphics/framebuffer.js';
import type { Size } from '../graphics/geometry.js';
import type { Values } from '../options/fields.js';
import { spellTime } from '../options/numbers.js';
import type { LoadedScene } from '../player/load-scene.js';
import type { PlayOptions } from '../player/player.js';
import { VirtualRun } from '../render/virtual-run.js';
import type { Effect } from '../timeline/effect.js';
import type { Node } from '../timeline/node.js';
import type { exportFields } from './export-options.js';
import { refuseLive } from './record-pass.js';

/** Which stretch of a scene an export has, and how often that plays. */
export interface PassPlan {
  /** Those that play the stretch. */
  readonly options: Pick<PlayOptions, 'duration' | 'loop'>;
  readonly passes: number;
  readonly warning?: string;
}

const SAMPLES = 16;

export async function planPasses(
  scene: Effect,
  display: DisplayOptions,
  options: Values<typeof exportFields>,
): Promise<PassPlan> {
  const run = new VirtualRun(
    scene,
    display,
    { duration: 0, onProgress: options.onProgress },
    { chips: 'none' },
  );
  const { playback, wall } = run;
  let plan: PassPlan | undefined;
  playback.errors$.subscribe();
  // The scene is let go of after its one frame.
  playback.frames$.subscribe(
    () => (plan = planFor((playback.screen.scene as LoadedScene).content, playback.isAtRest, wall, options)),
  );
  await run.play();
  refuseLive(playback);
  if (plan) return plan;
  throw new InputError(
    'The scene has no end, and no loop of its own. Give a --duration: that much of it is then repeated.',
  );
}

function planFor(
  content: Node,
  isAtRest: boolean,
  size: Size,
  { duration, loop }: Values<typeof exportFields>,
): PassPlan | undefined {
  const { cycle, onePass, duration: length } = content;
  if (duration !== undefined)
    return { options: { duration }, passes: loop ?? (length < Infinity ? 1 : Infinity) };
  if (length < Infinity) {
    const plays = cycle === undefined ? 1 : round(length / cycle, 6);
    return loop !== undefined || Number.isInteger(plays)
      ? { options: { loop: 1 }, passes: loop ?? plays }
      : { options: { duration: length }, passes: 1 };
  }
  if (isAtRest) return { options: { duration: 0 }, passes: 1 };
  const passes = loop ?? Infinity;
  // Such as an icon beside scrolling text.
  if (cycle === undefined)
    return onePass > 0 && repeatsAfter(content, onePass, size)
      ? { options: { duration: onePass }, passes }
      : undefined;
  const warning = `The scene goes on differently after ${spellTime(cycle)}, where the export begins again. --duration picks another length.`;
  return { options: { loop: 1 }, passes, warning: repeatsAfter(content, cycle, size) ? undefined : warning };
}

function repeatsAfter(node: Node, cycle: number, { width, height }: Size): boolean {
  const pictureAt = (time: number): Uint8Array => {
    const frame = new Framebuffer(width, height);
    node.paint(frame, time);
    return Uint8Array.from(frame.data, (light) => 255 * light + 0.5);
  };
  const times = Array.from(
    { length: SAMPLES },
    (_, sample) => cycle * ((sample + random(sample)) / SAMPLES) ** 2,
  );
  return times.every((time) => isDeepStrictEqual(pictureAt(time), pictureAt(time + cycle)));
}
