import type { Observable } from 'rxjs';
import { image } from '../effects/index.js';
import { firstLineOf } from '../src/base/errors.js';
import { named } from '../src/base/files.js';
import { findName } from '../src/base/words.js';
import { DEFAULT_COST } from '../src/bus/cost.js';
import { CHIP_NAMES, type ChipName, fastestClockOf } from '../src/chips/catalogue.js';
import { BOARD_NAMES } from '../src/display/boards/catalogue.js';
import { type AnyTileOptions, type WallOptions, displayFields } from '../src/display/options.js';
import { wallOf } from '../src/display/wall.js';
import { InputError, layer } from '../src/index.js';
import type { Playback } from '../src/player/playback.js';
import { Recording } from '../src/render/recording.js';
import { VirtualRun } from '../src/render/virtual-run.js';
import type { FeedSource } from './feed.js';
import { readBody } from './guard.js';
import { type Routes, send } from './http.js';
import {
  type Command,
  type FrameMessage,
  type PanelMessage,
  type PreviewState,
  RING,
  UPLOAD_LIMIT_IN_MEGABYTES,
  WALL,
} from './protocol.js';
import { readCommand } from './read-command.js';
import { Show, type ShowSetup } from './show.js';
import { Tracks } from './tracks.js';
import { Transport } from './transport.js';

const SPEEDS = [100_000, 400_000, 1_000_000];
const LONGEST_EXPORT = 20_000;

/** What the page has picked in place of the command line's display. */
interface Picks {
  readonly chip: string;
  readonly rgb?: boolean;
  readonly speed?: number;
  readonly overload?: string;
}

/** A show with a timeline that repeats, and a display that the page can change. */
export class Preview implements FeedSource {
  readonly changes$: Observable<void>;
  private readonly show: Show;
  private readonly transport: Transport;
  /** The title of the scene that the tracks and the loop range belong to. */
  private trackedTitle: string | undefined;
  /** The display as the command line gave it, without the page's picks. */
  private given: WallOptions;
  private picks: Picks = { chip: '' };
  private tracks!: Tracks;

  private constructor(private readonly setup: ShowSetup) {
    this.show = new Show({ ...setup, options: { ...setup.options, duration: undefined } });
    this.changes$ = this.show.changes$;
    this.given = setup.display;
    this.transport = new Transport(this.playback, this.show.fps, () => this.span);
  }

  /** The preview starts even if the scene does not load: the page shows the error until the file is fixed. */
  static async open(setup: ShowSetup): Promise<Preview> {
    const preview = new Preview(setup);
    await preview.show.present(preview.show.source);
    preview.listTracks();
    await preview.reload();
    preview.transport.start();
    return preview;
  }

  get pageState(): PreviewState {
    const { wall, paused, speed: rate } = this.playback;
    const { chip, rgb = false } = this.picks;
    const { speed } = wall.buses.at(0) ?? DEFAULT_COST;
    const fastest = fastestClockOf(wall.chips);
    return {
      ...this.show.state,
      paused,
      span: this.span,
      loop: this.transport.loop,
      rate,
      tracks: this.tracks.rows,
      labels: this.tracks.labels,
      chip,
      chips: CHIP_NAMES,
      boards: BOARD_NAMES,
      rgb: chipOf(chip) ? rgb : undefined,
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

  get panel(): PanelMessage {
    return this.show.monitor.panel;
  }

  frame(): FrameMessage {
    return { ...this.show.monitor.frame(), idle: this.tracks.idle };
  }

  /** Reloads the command line's input at the same playback time, so that the user sees the effect of an edit. */
  reload(): Promise<void> {
    return this.change(async () => {
      const time = this.show.showsInput ? this.playback.time : 0;
      let { given } = this;
      await this.show.reload((display) => {
        given = display;
        return rewired(display, this.picks);
      });
      this.given = given;
      this.listTracks();
      if (time < this.span) this.playback.seek(time);
    });
  }

  async close(keep: boolean): Promise<void> {
    this.transport.stop();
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

  private async run(command: Command): Promise<void> {
    switch (command.type) {
      case 'key':
      case 'values':
        return this.show.run(command);
      case 'input':
        return this.reload();
      case 'effect':
        return this.control(() => this.showEffect(command));
      case 'chip':
      case 'rgb':
      case 'speed':
      case 'overload':
        return this.change(() => this.rewire({ [command.type]: command.value }));
      case 'mute':
      case 'solo': {
        const { type, value } = command;
        return this.control(() => {
          this.tracks.toggle(type, value);
          this.playback.redraw();
        });
      }
      default:
        return this.control(() => this.transport.run(command));
    }
  }

  private showImage(bytes: Buffer, name: string): Promise<void> {
    const scene = layer(image(named(bytes, name)), { name });
    return this.change(() => this.show.present({ scene, title: name }));
  }

  /** Renders the timeline as a GIF, with the current mutes and solos. */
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

  /**
   * Shows an effect. An invalid option fails the request itself, so that the page can show the error beside the field.
   */
  private async showEffect(command: Command & { type: 'effect' }): Promise<void> {
    const { show, playback } = this;
    const { time } = playback;
    const earlier = show.source.effect?.name;
    await show.run(command);
    this.listTracks();
    // When only an option has changed, stay at the same playback time.
    if (show.source.effect?.name === earlier && time < this.span) playback.seek(time);
  }

  private async control(action: () => void | Promise<void>): Promise<void> {
    await this.show.commands.run(action);
    this.show.changes$.next();
  }

  /** Makes a change that may fail. After a failure, the previous scene stays and the page shows the error. */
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
    const { title } = this.show.source;
    if (title !== this.trackedTitle) this.transport.run({ type: 'loop', value: null });
    this.trackedTitle = title;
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
  return { ...display, tiles, buses, busSpeed, ring: chip === '' ? display.ring : chip === RING };
}

function chipOf(pick: string): ChipName | undefined {
  if (pick === RING) return 'tm1931';
  return pick === WALL ? 'tm2673' : findName(pick, CHIP_NAMES);
}

function tileOf(name: string, isRgb = false): AnyTileOptions {
  const chip = chipOf(name);
  if (!chip) return { board: name };
  const hasRows = wallOf({ chip }).height >= 3;
  const rgb = isRgb ? ({ by: hasRows && chip !== 'is31fl3741' ? 'rows' : 'outputs' } as const) : undefined;
  return { chip, rgb, grid: name === WALL ? (isRgb ? [2, 8] : [4, 4]) : undefined };
}
