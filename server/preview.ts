import { NEVER, Subject, first, startWith } from 'rxjs';
import { builtInEffects, image, solid } from '../effects/index.js';
import { InputError, firstLineOf } from '../src/base/errors.js';
import { clamp } from '../src/base/numbers.js';
import { oneAtATime } from '../src/base/pending.js';
import { DEFAULT_COST } from '../src/bus/cost.js';
import type { TransferListener } from '../src/bus/trace.js';
import { CHIP_NAMES, fastestClockOf } from '../src/chips/catalogue.js';
import { type WallOptions, chipName } from '../src/display/options.js';
import { wallOf } from '../src/display/wall.js';
import { type Effect, type PlayOptions, layer } from '../src/index.js';
import { describeBreath, describeDisplay } from '../src/player/describe.js';
import type { Playback } from '../src/player/playback.js';
import { playFields } from '../src/player/player.js';
import { ReloadablePlayer } from '../src/player/reloadable-player.js';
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
  /** Reads the command line's scene and display afresh, and hands them over. */
  loadInput(show: (scene: Effect, display: WallOptions) => Promise<void>): Promise<void>;
  /** A trace is of one display, so this hears no more once the page switches to another. */
  readonly onTransfer: TransferListener | undefined;
}

/** What is being shown, and where it came from. */
interface Source {
  readonly scene: Effect;
  readonly title: string;
  readonly kind: 'input' | 'effect' | 'image';
}

/** The preview without its page: one scene on one wall, and all that the page can do to them. */
export class Preview {
  /** Fires when `state` has changed. */
  readonly changes$ = new Subject<void>();
  private readonly inTurn = oneAtATime();
  private readonly fps: number;
  private source: Source;
  private readonly player: ReloadablePlayer;
  /** As the command line has it. */
  private given: WallOptions;
  /** As the page has changed it. */
  private display: WallOptions;
  private monitor!: Monitor;
  private tracks!: Tracks;
  private chip = '';
  private speed: number | undefined;
  private error: string | undefined;
  private notes: string[] = [];
  private warnings: string[] = [];

  private constructor(private readonly setup: PreviewSetup) {
    this.fps = playFields.fps.check(setup.options.fps, '--fps');
    // Black as a live value, which is not warned of as a dark scene.
    this.source = { scene: solid(NEVER.pipe(startWith('black'))), title: setup.title, kind: 'input' };
    this.given = this.display = setup.display;
    this.player = new ReloadablePlayer(
      { ...setup.options, duration: undefined, stayOpen: true },
      { chips: 'all' },
    );
    this.player.playbacks$.pipe(first()).subscribe(({ wall }) => wall.trace(setup.onTransfer));
    this.player.playbacks$.subscribe((playback) => this.follow(playback));
  }

  /** A scene that does not load is no reason not to start: the page shows why, and a save mends it. */
  static async open(setup: PreviewSetup): Promise<Preview> {
    const preview = new Preview(setup);
    await preview.show(preview.source);
    await preview.reload();
    return preview;
  }

  get state(): StateMessage {
    const { playback } = this.player;
    const { wall } = playback;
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
      notes: [...this.warnings, ...this.notes],
    };
  }

  frame(): FrameMessage {
    return this.monitor.frame();
  }

  /** Call often: it starts the scene again at the end of the timeline. */
  keepLooping(): void {
    const { playback } = this.player;
    if (!playback.paused && playback.time >= this.span) playback.seek(0);
  }

  /** Loads the command line's input again. It keeps its place, so that an edit shows where it was made. */
  reload(): Promise<void> {
    return this.change(async () => {
      const time = this.source.kind === 'input' ? this.player.playback.time : 0;
      await this.setup.loadInput(async (scene, given) => {
        await this.show(
          { scene, title: this.setup.title, kind: 'input' },
          rewired(given, this.chip, this.speed),
        );
        this.given = given;
      });
      if (time < this.span) this.player.playback.seek(time);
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
        return this.change(() => this.rewire(command.value, this.speed));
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
      this.display,
      { ...this.setup.options, duration },
      { instant: true },
    );
    const { playback, wall } = run;
    playback.errors$.subscribe();
    await playback.ready;
    if (playback.root.current) new Tracks(playback.root.current.node, this.tracks);
    const recording = new Recording(wall, 'gif');
    return recording.encode(await run.play(recording), 20);
  }

  async close(keep: boolean): Promise<void> {
    await this.inTurn(() => this.player.close(keep));
  }

  private get span(): number {
    return this.setup.options.duration || this.tracks.span;
  }

  private control(command: Command): void {
    const { playback } = this.player;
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

  private async show(source: Source, display = this.display): Promise<void> {
    this.warnings = [];
    try {
      await this.player.show(source.scene, display);
      this.source = source;
      this.display = display;
    } finally {
      const scene = this.player.playback.root.current?.node;
      if (scene) this.tracks = new Tracks(scene, this.tracks);
    }
  }

  private async rewire(chip: string, speed: number | undefined): Promise<void> {
    if (this.state.hardware)
      throw new InputError(
        'The hardware is following, so its chip and speed stay. Start without --bus to change them.',
      );
    const { time, paused } = this.player.playback;
    await this.show(this.source, rewired(this.given, chip, speed));
    this.chip = chip;
    this.speed = speed;
    if (paused) this.player.playback.pause();
    this.player.playback.seek(time);
  }

  private follow(playback: Playback): void {
    const { wall } = playback;
    this.monitor = new Monitor(wall, playback);
    const announce = (error: string | undefined): void => {
      this.error = error;
      this.changes$.next();
    };
    playback.errors$.subscribe((error) => announce(error.message));
    playback.warnings$.subscribe((warning) => {
      this.warnings.push(warning);
      this.changes$.next();
    });
    wall.dispatcher.outages$.subscribe(({ error }) => !error && announce(undefined));
    playback.stats$.subscribe(({ breaths }) => {
      const notes = [...new Set(breaths.map(describeBreath))];
      if (notes.join() === this.notes.join()) return;
      this.notes = notes;
      this.changes$.next();
    });
  }
}

/** A display with the chip and the clock that the page has picked, if it has. */
function rewired(display: WallOptions, chip: string, speed: number | undefined): WallOptions {
  if (chip === '' && speed === undefined) return display;
  const tiles = chip === '' ? display.tiles : [{ chip: chipName.check(chip, 'chip') }];
  const busSpeed = Math.min(speed ?? DEFAULT_COST.speed, fastestClockOf(wallOf({ tiles }).chips));
  const buses = chip === '' ? display.buses?.map((bus) => ({ ...bus, speed: busSpeed })) : [];
  return { ...display, tiles, buses, busSpeed };
}
