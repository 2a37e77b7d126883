import { Subject } from 'rxjs';
import { builtInEffects, image, solid } from '../../effects/index.js';
import { InputError, firstLineOf } from '../../src/base/errors.js';
import { clamp } from '../../src/base/numbers.js';
import { oneAtATime } from '../../src/base/pending.js';
import { DEFAULT_COST } from '../../src/bus/cost.js';
import { CHIP_NAMES, modelOf } from '../../src/chips/catalogue.js';
import { layOut } from '../../src/display/layout.js';
import { chipName } from '../../src/display/options.js';
import { Wall } from '../../src/display/wall.js';
import { type Effect, type PlayOptions, layer } from '../../src/index.js';
import { Playback } from '../../src/player/playback.js';
import { playFields } from '../../src/player/player.js';
import { findEffect } from '../../src/scene/read-layer.js';
import { INSTANT } from '../../src/timeline/passes.js';
import { exampleOf } from '../input/scene-from-input.js';
import { hasExample } from '../option-rows.js';
import { Film } from '../picture/film.js';
import { Rehearsal } from '../rehearsal.js';
import type { WallOptions } from '../settings.js';
import { describeBreath, describeWall } from '../terminal/status.js';
import { Mixer } from './mixer.js';
import { Monitor } from './monitor.js';
import type { Command, FrameMessage, StateMessage } from './protocol.js';

const SPEEDS = [100_000, 400_000, 1_000_000];
const LONGEST_EXPORT = 20_000;

export interface StudioSetup {
  readonly title: string;
  readonly display: WallOptions;
  readonly options: PlayOptions;
  loadInput(): Promise<Effect>;
  /** Hears of each wall before it starts. */
  onWall(wall: Wall): void;
}

/** What is being shown, and where it came from. */
interface Source {
  readonly scene: Effect;
  readonly title: string;
  readonly kind: 'input' | 'effect' | 'image';
}

/** A wall with a scene playing on it. */
interface Rig {
  readonly display: WallOptions;
  readonly wall: Wall;
  readonly playback: Playback;
  readonly monitor: Monitor;
}

/** The preview without its page: one scene on one wall, and all that the page can do to them. */
export class Studio {
  /** Fires when `state` has changed. */
  readonly changes$ = new Subject<void>();
  private readonly inTurn = oneAtATime();
  private readonly fps: number;
  private source: Source;
  private rig!: Rig;
  private mixer!: Mixer;
  private chip = '';
  private error: string | undefined;
  private notes: string[] = [];

  private constructor(private readonly setup: StudioSetup) {
    this.fps = playFields.fps.check(setup.options.fps, '--fps');
    this.source = { scene: solid('black'), title: setup.title, kind: 'input' };
  }

  /** A scene that does not load is no reason not to start: the page shows why, and a save mends it. */
  static async open(setup: StudioSetup): Promise<Studio> {
    const studio = new Studio(setup);
    await studio.rebuild(setup.display);
    await studio.reload();
    return studio;
  }

  get state(): StateMessage {
    const { wall, playback } = this.rig;
    const { source, mixer } = this;
    const speed = [...wall.connections.values()][0].cost.speed;
    const fastest = Math.min(...wall.chips.map(({ name }) => modelOf(name).fastestClock));
    return {
      type: 'state',
      title: source.title,
      display: describeWall(wall),
      width: wall.width,
      height: wall.height,
      paused: playback.paused,
      span: this.span,
      budget: 1000 / this.fps,
      tracks: mixer.tracks,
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
    return this.rig.monitor.frame();
  }

  /** Call often: it starts the scene again at the end of the timeline. */
  keepLooping(): void {
    const { playback } = this.rig;
    if (!playback.paused && playback.time >= this.span) playback.seek(0);
  }

  /** Loads the command line's input again. It keeps its place, so that an edit shows where it was made. */
  reload(): Promise<void> {
    return this.change(async () => {
      const time = this.source.kind === 'input' ? this.rig.playback.time : 0;
      await this.show({ scene: await this.setup.loadInput(), title: this.setup.title, kind: 'input' });
      if (time < this.span) this.rig.playback.seek(time);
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
        return this.change(() => this.rewire(command.value, this.rig.display.busSpeed));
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
    const rehearsal = new Rehearsal(
      this.source.scene,
      this.rig.display,
      { ...this.setup.options, duration },
      { offline: true },
    );
    const { playback, wall } = rehearsal;
    playback.errors$.subscribe();
    await playback.ready;
    mixerFor(playback, this.mixer);
    const film = new Film(wall, 'gif');
    return film.encode(await rehearsal.run(film), 20);
  }

  async close(keep: boolean): Promise<void> {
    await this.inTurn(() => this.rig.wall.close({ keep }));
  }

  private get span(): number {
    return this.setup.options.duration || this.mixer.span;
  }

  private control(command: Command): void {
    const { playback } = this.rig;
    const seek = (time: number): void => playback.seek(clamp(time, 0, this.span - INSTANT));
    if (command.type === 'play') playback.resume();
    if (command.type === 'pause' || command.type === 'step') playback.pause();
    if (command.type === 'step')
      seek(((Math.round((playback.time * this.fps) / 1000) + command.value) * 1000) / this.fps);
    if (command.type === 'seek') seek(command.value);
    if (command.type === 'mute' || command.type === 'solo') {
      this.mixer.toggle(command.type, command.value);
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
    await this.rig.playback.swap(source.scene);
    this.source = source;
    this.mixer = mixerFor(this.rig.playback, this.mixer);
  }

  private async rewire(chip: string, wanted: number | undefined): Promise<void> {
    if (this.state.hardware)
      throw new InputError(
        'The hardware is following, so its chip and speed stay. Start without --bus to change them.',
      );
    const { display } = this.setup;
    const tiles = chip === '' ? display.tiles : [{ chip: chipName.check(chip, 'chip') }];
    const fastest = Math.min(...tiles.map((tile) => modelOf(tile.chip).fastestClock));
    const { wall, playback } = this.rig;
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
    if (paused) this.rig.playback.pause();
    this.rig.playback.seek(time);
  }

  private async rebuild(display: WallOptions): Promise<void> {
    const wall = new Wall(layOut(display), 'all');
    this.setup.onWall(wall);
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
    this.rig = { display, wall, playback, monitor };
    this.mixer = mixerFor(playback, this.mixer);
  }
}

function mixerFor({ root }: Playback, earlier: Mixer | undefined): Mixer {
  if (!root.current) throw new InputError('The preview has stopped. Start it again.');
  return new Mixer(root.current.node, earlier);
}
