import type { Observable } from 'rxjs';
import { builtInEffects, image } from '../effects/index.js';
import { firstLineOf } from '../src/base/errors.js';
import { named } from '../src/base/files.js';
import { INSTANT } from '../src/base/time.js';
import { findName } from '../src/base/words.js';
import { DEFAULT_COST } from '../src/bus/cost.js';
import { CHIP_NAMES, fastestClockOf } from '../src/chips/catalogue.js';
import { BOARD_NAMES } from '../src/display/boards/catalogue.js';
import { type AnyTileOptions, type WallOptions, displayFields } from '../src/display/options.js';
import { wallOf } from '../src/display/wall.js';
import { InputError, clamp, layer } from '../src/index.js';
import type { Playback } from '../src/player/playback.js';
import { Recording } from '../src/render/recording.js';
import { VirtualRun } from '../src/render/virtual-run.js';
import { findEffect } from '../src/scene/read-layer.js';
import type { Watched } from './feed.js';
import { readBody } from './guard.js';
import { type Routes, send } from './http.js';
import {
  type Command,
  type FrameMessage,
  type PreviewState,
  UPLOAD_LIMIT_IN_MEGABYTES,
  WALL,
} from './protocol.js';
import { readCommand } from './read-command.js';
import { Show, type ShowSetup } from './show.js';
import { Tracks } from './tracks.js';

const SPEEDS = [100_000, 400_000, 1_000_000];
const LONGEST_EXPORT = 20_000;
const LOOP_CHECK_INTERVAL = 25;

/** What the page has picked in place of the command line's display. */
interface Picks {
  readonly chip: string;
  readonly rgb?: boolean;
  readonly speed?: number;
  readonly overload?: string;
}

/** A show with a timeline that repeats, and a display that the page can change. */
export class Preview implements Watched {
  readonly changes$: Observable<void>;
  private readonly show: Show;
  private timer: NodeJS.Timeout | undefined;
  /** As the command line has it. */
  private given: WallOptions;
  private picks: Picks = { chip: '' };
  private tracks!: Tracks;

  private constructor(private readonly setup: ShowSetup) {
    this.show = new Show({ ...setup, options: { ...setup.options, duration: undefined } });
    this.changes$ = this.show.changes$;
    this.given = setup.display;
  }

  /** A scene that does not load is no reason not to start: the page shows why, and a save mends it. */
  static async open(setup: ShowSetup): Promise<Preview> {
    const preview = new Preview(setup);
    await preview.show.present(preview.show.source);
    preview.listTracks();
    await preview.reload();
    preview.timer = setInterval(() => preview.keepLooping(), LOOP_CHECK_INTERVAL);
    return preview;
  }

  get pageState(): PreviewState {
    const { wall, paused } = this.playback;
    const { chip, rgb = false } = this.picks;
    const { speed } = wall.buses.at(0) ?? DEFAULT_COST;
    const fastest = fastestClockOf(wall.chips);
    return {
      ...this.show.state,
      paused,
      span: this.span,
      tracks: this.tracks.rows,
      chip,
      chips: CHIP_NAMES,
      boards: BOARD_NAMES,
      rgb: chip === WALL || findName(chip, CHIP_NAMES) ? rgb : undefined,
      speed,
      speeds: [...new Set([...SPEEDS, speed])].filter((each) => each <= fastest).sort((a, b) => a - b),
      overload: wall.layout.settings.overload,
      hardware: this.isOnHardware,
    };
  }

  get routes(): Routes {
    return {
      'POST /command': async ({ request }) => this.run(await readCommand(request)),
      'POST /image': async ({ request, query }) =>
        this.showImage(
          await readBody(request, UPLOAD_LIMIT_IN_MEGABYTES * 2 ** 20),
          query.get('name')?.slice(0, 100) || 'image',
        ),
      'POST /export': async ({ response }) => send(response, 200, 'image/gif', await this.exportGif()),
    };
  }

  frame(): FrameMessage {
    return this.show.frame();
  }

  /** Loads the command line's input again. It keeps its place, so that an edit shows where it was made. */
  reload(): Promise<void> {
    return this.change(async () => {
      const time = this.show.showsInput ? this.playback.time : 0;
      let { given } = this;
      await this.show.reload((display) => rewired((given = display), this.picks));
      this.given = given;
      this.listTracks();
      if (time < this.span) this.playback.seek(time);
    });
  }

  async close(keep: boolean): Promise<void> {
    clearInterval(this.timer);
    await this.show.close(keep);
  }

  private get playback(): Playback {
    return this.show.player;
  }

  private get span(): number {
    return this.setup.options.duration || this.tracks.span;
  }

  private get isOnHardware(): boolean {
    return this.playback.wall.layout.tiles.some(({ emulated }) => !emulated);
  }

  private keepLooping(): void {
    const { playback } = this;
    if (!playback.paused && playback.time >= this.span) playback.seekNow(0);
  }

  private async run(command: Command): Promise<void> {
    switch (command.type) {
      case 'key':
      case 'values':
        return this.show.run(command);
      case 'input':
        return this.reload();
      case 'effect':
        findEffect(command.value, builtInEffects);
        return this.change(() => this.show.run(command));
      case 'chip':
      case 'rgb':
      case 'speed':
      case 'overload':
        return this.change(() => this.rewire({ [command.type]: command.value }));
      default:
        await this.show.commands.run(() => this.control(command));
        this.show.changes$.next();
    }
  }

  private showImage(bytes: Buffer, name: string): Promise<void> {
    const scene = layer(image(named(bytes, name), { color: 'auto' }), { name });
    return this.change(() => this.show.present({ scene, title: name }));
  }

  /** The timeline as it now plays, mutes included. */
  private async exportGif(): Promise<Buffer> {
    const { source, display } = this.show;
    const { options, values } = this.setup;
    const duration = Math.min(this.span, LONGEST_EXPORT);
    const run = new VirtualRun(source.scene, display, { ...options, values, duration }, { instant: true });
    const { playback, wall } = run;
    playback.errors$.subscribe();
    await playback.ready;
    if (playback.screen.scene) new Tracks(playback.screen.scene.node, this.tracks);
    const recording = new Recording(wall, 'gif');
    return recording.encode(await run.play(recording), 20);
  }

  private control(command: Command): void {
    const { playback } = this;
    const { fps } = this.show;
    const seek = (time: number): void => playback.seek(clamp(time, 0, this.span - INSTANT));
    if (command.type === 'play') playback.resume();
    if (command.type === 'pause' || command.type === 'step') playback.pause();
    if (command.type === 'step')
      seek(((Math.round((playback.time * fps) / 1000) + command.value) * 1000) / fps);
    if (command.type === 'seek') seek(command.value);
    if (command.type === 'mute' || command.type === 'solo') {
      this.tracks.toggle(command.type, command.value);
      playback.redraw();
    }
  }

  /** Makes a change that may fail. What was showing then stays, under the error. */
  private async change(action: () => Promise<void>): Promise<void> {
    const { show } = this;
    await show.commands.run(async () => {
      await action().catch((error: unknown) => show.announce(firstLineOf(error)));
      this.listTracks();
    });
    show.changes$.next();
  }

  private listTracks(): void {
    const scene = this.playback.screen.scene?.node;
    if (scene) this.tracks = new Tracks(scene, this.tracks);
  }

  private async rewire(changes: Partial<Picks>): Promise<void> {
    if (this.isOnHardware && !changes.overload)
      throw new InputError(
        'The hardware is following, so its chip and speed stay. Start without --bus to change them.',
      );
    const { time } = this.playback;
    const picks = { ...this.picks, ...changes };
    await this.show.present(this.show.source, rewired(this.given, picks));
    this.picks = picks;
    this.playback.seek(time);
  }
}

function rewired(given: WallOptions, { chip, rgb, speed, overload = given.overload }: Picks): WallOptions {
  const display = { ...given, overload: displayFields.overload.optional().check(overload, 'overload') };
  if (chip === '' && speed === undefined) return display;
  const tiles = chip === '' ? display.tiles : [tileOf(chip, rgb)];
  const busSpeed = Math.min(speed ?? DEFAULT_COST.speed, fastestClockOf(wallOf({ tiles }).chips));
  const buses = chip === '' ? display.buses?.map((bus) => ({ ...bus, speed: busSpeed })) : [];
  return { ...display, tiles, buses, busSpeed };
}

function tileOf(name: string, isRgb = false): AnyTileOptions {
  const chip = name === WALL ? 'tm2673' : findName(name, CHIP_NAMES);
  if (!chip) return { board: name };
  const hasRows = wallOf({ chip }).height >= 3;
  const rgb = isRgb ? ({ by: hasRows && chip !== 'is31fl3741' ? 'rows' : 'outputs' } as const) : undefined;
  return { chip, rgb, grid: name === WALL ? (isRgb ? [2, 8] : [4, 4]) : undefined };
}
