import type { DisplayOutline } from '../display/display.js';
import type { DisplayOptions } from '../display/options.js';
import type { Snapshot } from '../display/snapshot.js';
import type { BreathStatus } from '../handoff/handoff.js';
import { type Inputs, checkFields } from '../options/fields.js';
import { number } from '../options/numbers.js';
import { choice } from '../options/scalars.js';
import { runFields } from '../player/player.js';
import type { Totals } from '../player/stats.js';
import type { Effect } from '../timeline/effect.js';
import { PICTURE_FORMATS, Recording } from './recording.js';
import { VirtualRun } from './virtual-run.js';

const renderFields = {
  ...runFields,
  format: choice(PICTURE_FORMATS).optional().about('Make a picture of what the emulator showed.'),
  ledSize: number({ whole: true, min: 3, max: 64 })
    .default(24)
    .about('The most pixels from one LED of that picture to the next.'),
};

/** How to render a scene. */
export type RenderOptions = Inputs<typeof renderFields>;

/** What `render` found. */
export interface Rendering extends Totals {
  readonly display: DisplayOutline;
  /** How much of the scene was played, in ms. */
  readonly duration: number;
  /** What the LEDs showed at the end. */
  readonly snapshot: Snapshot;
  /** The file's bytes, if a `format` was asked for. */
  readonly picture: Uint8Array | undefined;
  /** Without a `duration`, a PNG of a scene that ends dark has the brightest moment. This is its time. */
  readonly pictureTime: number | undefined;
  /** Each way in which a breath ran, and from when. */
  readonly breaths: readonly (BreathStatus & { readonly time: number })[];
  /** The layers that failed, and so are missing from the result. */
  readonly errors: readonly Error[];
  /** What does not show as it was meant. */
  readonly warnings: readonly string[];
}

/**
 * Plays a scene on the emulator in virtual time. It opens no bus, drops no frame and does not blank at the end.
 *
 * @example
 * const { snapshot } = await render(text('Hi'), { chip: 'tm2623' }, { duration: 100 });
 * console.log(snapshot.toString());
 */
export async function render(
  scene: Effect,
  display: DisplayOptions = {},
  options: RenderOptions = {},
): Promise<Rendering> {
  const { format, ledSize, onTransfer, ...playOptions } = checkFields(renderFields, options, 'render');
  const run = new VirtualRun(scene, display, playOptions, { instant: true });
  const { wall, playback } = run;
  const recording = format && new Recording(wall, format, { avoidDark: playOptions.duration === undefined });
  const breaths = new Map<string, Rendering['breaths'][number]>();
  const errors: Error[] = [];
  const warnings: string[] = [];
  playback.warnings$.subscribe((warning) => warnings.push(warning));
  wall.trace(onTransfer);
  playback.errors$.subscribe((error) => errors.push(error));
  playback.stats$.subscribe((stats) => {
    for (const status of stats.breaths) {
      const key = JSON.stringify(status);
      if (!breaths.has(key)) breaths.set(key, { ...status, time: playback.time });
    }
  });

  const duration = await run.play(recording);
  const { width, height, color, chips, buses } = wall;
  return {
    ...playback.totals,
    display: { width, height, color, chips, buses },
    duration,
    snapshot: wall.snapshot(),
    picture: await recording?.encode(duration, ledSize),
    pictureTime: recording?.standIn?.at,
    breaths: [...breaths.values()],
    errors,
    warnings,
  };
}
