import { InputError } from '../base/errors.js';
import type { Playback } from '../player/playback.js';
import type { PlayOptions } from '../player/player.js';
import { VirtualRun } from '../render/virtual-run.js';
import type { Effect } from '../timeline/effect/effect.js';
import { LiveValues } from '../timeline/live/live-values.js';
import type { LiveValue } from '../timeline/live/value.js';
import type { Target } from './target.js';

export type ValueSettings = Readonly<Record<string, LiveValue>>;

/** A scene for a display, with values that stay as they are. */
export interface Source {
  readonly scene: Effect;
  readonly target: Target;
  readonly values: ValueSettings;
}

/** A source played in virtual time, with no emulator. It refuses what firmware could not follow. */
export class SourceRun extends VirtualRun {
  /** The values that options have followed so far. */
  readonly followed = new Set<string>();
  readonly warnings: string[] = [];

  constructor({ scene, target, values: settings }: Source, options: PlayOptions) {
    const values = new LiveValues();
    for (const [name, value] of Object.entries(settings)) values.preset(name, value);
    super(scene, target.display, { ...options, values }, { instant: true, chips: 'none' });
    this.playback.warnings$.subscribe((warning) => this.warnings.push(warning));
    values.changes$.subscribe(() => {
      for (const name of Object.keys(values.all)) if (values.usesOf(name).length > 0) this.followed.add(name);
    });
  }

  override async play(): Promise<number> {
    const length = await super.play();
    const traits = this.playback.screen.scene?.traits;
    if (traits?.followsOutside)
      throw new InputError(
        'The scene follows an Observable or a stream, which firmware would not have. Put named live values, constants or keyframes in their place.',
      );
    if (traits?.readsTimeOfDay)
      throw new InputError(
        'The scene shows the time of day, which would stand at that of the export. Give its clock a "from", or leave it out.',
      );
    return length;
  }
}

/** Loads a source, calls `look` just after its first frame, and then stops it. */
export async function inspect<T>(
  source: Source,
  look: (playback: Playback, run: SourceRun) => T,
  onProgress?: PlayOptions['onProgress'],
): Promise<T> {
  const run = new SourceRun(source, { duration: 0, onProgress });
  const { playback } = run;
  let outcome = (): T => {
    throw new Error('The scene drew no frame.');
  };
  playback.errors$.subscribe();
  playback.frames$.subscribe(() => {
    try {
      const seen = look(playback, run);
      outcome = () => seen;
    } catch (error) {
      // Thrown later, so that an error of the run itself takes priority.
      outcome = () => {
        throw error;
      };
    }
  });
  await run.play();
  return outcome();
}
