import { Subject } from 'rxjs';
import { builtInEffects, image, solid } from '../effects/index.js';
import { InputError, firstLineOf } from '../src/base/errors.js';
import { clamp } from '../src/base/numbers.js';
import { oneAtATime } from '../src/base/pending.js';
import { DEFAULT_COST } from '../src/bus/cost.js';
import type { TransferListener } from '../src/bus/trace.js';
import { CHIP_NAMES, fastestClockOf } from '../src/chips/catalogue.js';
import { type WallOptions, chipName } from '../src/display/options.js';
import { type Wall, wallOf } from '../src/display/wall.js';
import { type Effect, type PlayOptions, layer } from '../src/index.js';
import { describeBreath, describeDisplay } from '../src/player/describe.js';
import { Playback } from '../src/player/playback.js';
import { playFields } from '../src/player/player.js';
import { Recording } from '../src/render/recording.js';
import { VirtualRun } from '../src/render/virtual-run.js';
import { exampleOf } from '../src/scene/assignments.js';
import { hasExample } from '../src/scene/option-rows.js';
import { findEffect } from '../src/scene/read-layer.js';
import { INSTANT } from '../src/timeline/passes.js';
import { Monitor } from './monitor.js';
import type { Command, FrameMessage, StateMessage } from './protocol.js';
import { Tracks } from './tracks.js';

const SPEEDS = [100_000, 400_000, 1_000_000];
const LONGEST_EXPORT = 20_000;

export interface PreviewSetup {
  readonly title: string;
  readonly display: WallOptions;
  readonly options: PlayOptions;
  loadInput(): Promise<Effect>;
  /** A trace is of one display, so this hears no more once the page switches to another. */
  readonly onTransfer: TransferListener | undefined;
}

/** What is being shown, and where it came from. */
interface Source {
  readonly scene: Effect;
  readonly title: string;
  readonly kind: 'input' | 'effect' | 'image';
}

/** A wall with a scene playing on it. */
interface PlayingWall {
  readonly display: WallOptions;
  readonly wall: Wall;
  readonly playback: Playback;
  readonly monitor: Monitor;
}

/** The preview without its page: one scene on one wall, and all that the page can do to them. */
export class Preview {
  /** Fires when `state` has changed. */
  readonly changes$ = new Subject<void>();
  private readonly inTurn = oneAtATime();
  private readonly fps: number;
  private source: Source;
  private playing!: PlayingWall;
  private tracks!: Tracks;
  private chip = '';
  private error: string | undefined;
  private notes: string[] = [];

  private constructor(private readonly setup: PreviewSetup) {
    this.fps = playFields.fps.check(setup.options.fps, '--fps');
    this.source = { scene: solid('black'), title: setup.title, kind: 'input' };
  }

  /** A scene that does not load is no reason not to start: the page shows why, and a save mends it. */
  static async open(setup: PreviewSetup): Promise<Preview> {
    const preview = new Preview(setup);
    await preview.rebuild(setup.display, setup.onTransfer);
    await preview.reload();
    return preview;
  }

  get state(): StateMessage {
    const { wall, playback } = this.playing;
    const { source, tracks } = this;
    const { speed } = wall.buses.at(0) ?? DEFAULT_COST;
    const fastest = fastestClockOf(wall.chips);
    return {
      type: 'state',
      title: source.title,
      display: describeDisplay(wall),
      width: wall.width,
      height: wall.height,
      paused: playback.paused,
      span: this.span,
      budget: 1000 / this.fps,
      tracks: tracks.rows,
      chip: this.chip,
      chips: CHIP_NAMES,
      speed,
      speeds: [...new Set([...SPEEDS, speed])].filter((each) => each <= fastest).sort((a, b) => a - b),
      hardware: wall.layout.tiles.some(({ emulated }) => !emulated),
      effect: source.kind === 'effect' ? source.title : undefined,
      effects: builtInEffects
        .map(({ definition }) => definition)
        .filter(hasExample)
        .map(({ name, about }) => ({ name, about })),
      showsInput: source.kind === 'input',
      error: this.error,
      notes: this.notes,
    };
  }

  frame(): FrameMessage {
    return this.playing.monitor.frame();
  }

  /** Call often: it starts the scene again at the end of the timeline. */
  keepLooping(): void {
    const { playback } = this.playing;
    if (!playback.paused && playback.time >= this.span) playback.seek(0);
  }

  /** Loads the command line's input again. It keeps its place, so that an edit shows where it was made. */
  reload(): Promise<void> {
    return this.change(async () => {
      const time = this.source.kind === 'input' ? this.playing.playback.time : 0;
      await this.show({ scene: await this.setup.loadInput(), title: this.setup.title, kind: 'input' });
      if (time < this.span) this.playing.playback.seek(time);
    });
  }

  showImage(bytes: Buffer, name: string): Promise<void> {
    return this.change(() =>
      this.show({ scene: layer(image(bytes), { name }), title: name, kind: 'image' }).catch(
        (error: unknown) => {
          throw new InputError(firstLineOf(error).replace('the given Buffer', () => name));
        },
      ),
    );
  }

  async run(command: Command): Promise<void> {
    switch (command.type) {
      case 'input':
        return this.reload();
      case 'effect': {
        const effect = findEffect(command.value, builtInEffects);
        return this.change(() =>
          this.show({ scene: exampleOf(effect), title: effect.definition.name, kind: 'effect' }),
        );
      }
      case 'chip':
        return this.change(() => this.rewire(command.value, this.playing.display.busSpeed));
      case 'speed':
        return this.change(() => this.rewire(this.chip, command.value));
      default:
        await this.inTurn(() => this.control(command));
        this.changes$.next();
    }
  }

  /** The timeline as it now plays, mutes included. */
  async exportGif(): Promise<Buffer> {
    const duration = Math.min(this.span, LONGEST_EXPORT);
    const run = new VirtualRun(
      this.source.scene,
      this.playing.display,
      { ...this.setup.options, duration },
      { instant: true },
    );
    const { playback, wall } = run;
    playback.errors$.subscribe();
    await playback.ready;
    tracksOf(playback, this.tracks);
    const recording = new Recording(wall, 'gif');
    return recording.encode(await run.play(recording), 20);
  }

  async close(keep: boolean): Promise<void> {
    await this.inTurn(() => this.playing.wall.close({ keep }));
  }

  private get span(): number {
    return this.setup.options.duration || this.tracks.span;
  }

  private control(command: Command): void {
    const { playback } = this.playing;
    const seek = (time: number): void => playback.seek(clamp(time, 0, this.span - INSTANT));
    if (command.type === 'play') playback.resume();
    if (command.type === 'pause' || command.type === 'step') playback.pause();
    if (command.type === 'step')
      seek(((Math.round((playback.time * this.fps) / 1000) + command.value) * 1000) / this.fps);
    if (command.type === 'seek') seek(command.value);
    if (command.type === 'mute' || command.type === 'solo') {
      this.tracks.toggle(command.type, command.value);
      playback.redraw();
    }
  }

  /** Makes a change that may fail. What was showing then stays, under the error. */
  private async change(action: () => Promise<void>): Promise<void> {
    await this.inTurn(async () => {
      this.error = undefined;
      await action().catch((error: unknown) => (this.error = firstLineOf(error)));
    });
    this.changes$.next();
  }

  private async show(source: Source): Promise<void> {
    await this.playing.playback.swap(source.scene);
    this.source = source;
    this.tracks = tracksOf(this.playing.playback, this.tracks);
  }

  private async rewire(chip: string, wanted: number | undefined): Promise<void> {
    if (this.state.hardware)
      throw new InputError(
        'The hardware is following, so its chip and speed stay. Start without --bus to change them.',
      );
    const { display } = this.setup;
    const tiles = chip === '' ? display.tiles : [{ chip: chipName.check(chip, 'chip') }];
    const fastest = fastestClockOf(wallOf({ tiles }).chips);
    const { wall, playback } = this.playing;
    const { time, paused } = playback;
    const buses = chip === '' ? display.buses?.map((bus) => ({ ...bus, speed: wanted ?? bus.speed })) : [];
    await this.rebuild({
      ...display,
      tiles,
      buses,
      busSpeed: Math.min(wanted ?? DEFAULT_COST.speed, fastest),
    });
    await wall.close();
    this.chip = chip;
    if (paused) this.playing.playback.pause();
    this.playing.playback.seek(time);
  }

  private async rebuild(display: WallOptions, onTransfer?: TransferListener): Promise<void> {
    const wall = wallOf(display, { chips: 'all' });
    wall.trace(onTransfer);
    const playback = new Playback(this.source.scene, wall, {
      ...this.setup.options,
      duration: undefined,
      stayOpen: true,
    });
    const monitor = new Monitor(wall, playback);
    const announce = (error: string | undefined): void => {
      this.error = error;
      this.changes$.next();
    };
    playback.errors$.subscribe((error) => announce(error.message));
    wall.events$.subscribe(({ type }) => type === 'recovery' && announce(undefined));
    playback.stats$.subscribe(({ breaths }) => {
      const notes = [...new Set(breaths.map(describeBreath))];
      if (notes.join() === this.notes.join()) return;
      this.notes = notes;
      this.changes$.next();
    });
    await playback.ready;
    this.playing = { display, wall, playback, monitor };
    this.tracks = tracksOf(playback, this.tracks);
  }
}

function tracksOf({ root }: Playback, earlier: Tracks | undefined): Tracks {
  if (!root.current) throw new InputError('The preview has stopped. Start it again.');
  return new Tracks(root.current.node, earlier);
}
