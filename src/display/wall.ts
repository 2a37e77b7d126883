import { type SchedulerLike, Subject } from 'rxjs';
import { InputError } from '../base/errors.js';
import { monotonicScheduler } from '../base/monotonic-scheduler.js';
import { sum } from '../base/numbers.js';
import { type Pending, after, all, oneAtATime } from '../base/pending.js';
import type { Transfer } from '../bus/trace.js';
import { emulateChip } from '../emulator/emulate-chip.js';
import type { EmulatedChip } from '../emulator/emulated-chip.js';
import { Framebuffer } from '../graphics/framebuffer.js';
import { srgbToLinear } from '../graphics/srgb.js';
import { type Connection, connect, lowerWriteLimit } from './connect.js';
import { transferOf } from './curve.js';
import { type Borrow, type DisplayChip, displayChip } from './display-chip.js';
import type { Display, DisplayEvent } from './display.js';
import { DitherPace } from './dither.js';
import { type Layout, type TileLayout, layOut } from './layout.js';
import { type DisplayOptions, displayFields } from './options.js';
import { Output, type Shaping } from './output.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';
import { Tile, type TileHost } from './tile.js';

/** What one frame put on the buses. */
export interface Traffic {
  readonly transfers: readonly Transfer[];
  /** Milliseconds on each bus, by the cost model. */
  readonly busTimes: ReadonlyMap<number, number>;
}

/** The player that a wall shows, which sends the frames while it is there. */
export interface Owner {
  redraw(): void;
  stop(): Promise<void>;
}

/**
 * Which tiles get an emulator: those that are not real; all, with real ones mirrored; or none, with the bytes
 * for those that are not real thrown away, so that timing measures the engine alone.
 */
export type Emulation = 'unwired' | 'all' | 'none';

/** A `Display`, with what the player needs besides. Making one touches nothing; `start` does. */
export class Wall implements Display {
  readonly width: number;
  readonly height: number;
  readonly color: boolean;
  readonly chips: readonly DisplayChip[];
  readonly scheduler: SchedulerLike;
  readonly shaping: Shaping;
  readonly emulators = new Map<TileLayout, EmulatedChip>();
  readonly connections = new Map<number, Connection>();
  readonly events$ = new Subject<DisplayEvent>();
  readonly transfers$ = new Subject<Transfer>();
  /** Each emulated chip just after a write has reached it. */
  readonly emulatedWrites$ = new Subject<{ chip: EmulatedChip; bytes: Uint8Array }>();
  tiles: readonly Tile[] = [];
  brightness: number;
  asleep = false;
  owner: Owner | undefined;
  /** Whether the last frame dithered, and so needs another soon. */
  dithering = false;
  /** Those of the latest frame, known as soon as it is planned. */
  busTimes: Traffic['busTimes'] = new Map();
  private readonly inTurn = oneAtATime();
  private readonly dither = new DitherPace();
  private lastFrame: Framebuffer;
  private frameNumber = 0;
  private changes = 0;
  private sent: Transfer[] = [];
  private starting: Promise<void> | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    readonly layout: Layout,
    emulation: Emulation = 'unwired',
  ) {
    const { settings } = layout;
    ({ width: this.width, height: this.height, color: this.color } = layout);
    this.scheduler = settings.scheduler ?? monotonicScheduler;
    this.shaping = { transfer: transferOf(settings.gamma), minDuty: settings.minDuty };
    this.brightness = settings.brightness;
    this.lastFrame = new Framebuffer(layout.width, layout.height);
    const now = (): number => this.scheduler.now();
    this.chips = layout.tiles.map((tile, index) => {
      if (emulation === 'all' || (emulation === 'unwired' && tile.emulated)) {
        this.emulators.set(
          tile,
          emulateChip(tile.name, { ...settings.emulator, now, resistor: tile.resistor }),
        );
      }
      return displayChip(tile, this.emulators.get(tile), this.borrower(index), this.scheduler);
    });
  }

  /** Opens the buses and brings every chip to dark and running. A chip that does not answer is an error. */
  start(): Promise<void> {
    return (this.starting ??= this.startTiles().catch(async (error: unknown) => {
      await this.disconnect();
      throw error;
    }));
  }

  /** When the next refresh or retry is due, on the scheduler's clock. */
  get nextChore(): number {
    return this.asleep
      ? Infinity
      : this.tiles.reduce((soonest, tile) => Math.min(soonest, tile.nextChore), Infinity);
  }

  /** Whether a frame may line up behind the one under way. Several buses must finish each frame together. */
  get takesAnother(): boolean {
    return this.changes === 0 && this.connections.size === 1 && this.tiles.every((tile) => tile.takesAnother);
  }

  /**
   * Sends a frame, to all buses side by side. `prepare` runs once the picture is sampled, and may set the
   * tiles' breath programs. `fps` is how often frames can be counted on to follow.
   */
  present(frame: Framebuffer, fps = 0, prepare?: () => void): Pending<Traffic> {
    return this.inTurn(() => {
      this.sent = [];
      return this.send(frame, fps, prepare);
    });
  }

  /** Like `present`, but without waiting for the frame under way. Only while `takesAnother`. */
  presentBehind(frame: Framebuffer, fps: number, prepare: () => void): Pending<Traffic> {
    const sending = this.send(frame, fps, prepare);
    return this.inTurn(() => sending);
  }

  /** The share of the sampled picture that the power limit allows, with the named LEDs counted at full. */
  powerShare(isFull?: (tile: Tile, led: number) => boolean): number {
    const { powerLimit } = this.layout.settings;
    if (powerLimit === undefined) return 1;
    const milliamps = sum(
      this.tiles.map((tile) => tile.output.milliamps(isFull && ((led) => isFull(tile, led)))),
    );
    return Math.min(1, powerLimit / milliamps);
  }

  async show(frame: Framebuffer): Promise<void> {
    this.refuseIfClosed();
    if (this.owner)
      throw new InputError('A scene is playing on this display. Stop it first, or add a layer to it.');
    if (frame.width !== this.width || frame.height !== this.height) {
      throw new InputError(
        `The frame must be a Framebuffer of the display's size, ${this.width}x${this.height}.`,
      );
    }
    // The caller may paint on in its frame while this one waits for its turn.
    this.lastFrame.copy(frame);
    await this.present(this.lastFrame, 0, () => this.dropBreaths());
  }

  async setBrightness(brightness: number): Promise<void> {
    this.brightness = displayFields.brightness.check(brightness, 'brightness');
    await this.change(() => this.applyBrightness());
  }

  sleep(): Promise<void> {
    return this.change(() => {
      this.asleep = true;
      return this.shutDown();
    });
  }

  wake(): Promise<void> {
    return this.change(() => void (this.asleep = false));
  }

  snapshot(): Snapshot {
    if (this.emulators.size === 0) {
      throw new InputError(
        'Real chips cannot be read back. For a snapshot, open the display with emulate: true.',
      );
    }
    return takeSnapshot(this.layout, this.emulators);
  }

  close({ keep = false } = {}): Promise<void> {
    return (this.closing ??= this.windDown(keep));
  }

  refuseIfClosed(): void {
    if (this.closing) throw new InputError('This display is closed. Open a new one with openDisplay.');
  }

  private async startTiles(): Promise<void> {
    const { layout } = this;
    for (const number of new Set(layout.tiles.map(({ bus }) => bus))) {
      const onWrite = (chip: EmulatedChip, bytes: Uint8Array): void =>
        this.emulatedWrites$.next({ chip, bytes });
      this.connections.set(number, await connect(number, layout, this.emulators, onWrite));
    }
    const started = new Map<TileLayout, Tile>();
    // Followers must be listening before the SYNC master starts its clock.
    const isMaster = ({ chip }: TileLayout): number => Number(chip.sync === 'master');
    for (const tile of layout.tiles.toSorted((a, b) => isMaster(a) - isMaster(b))) {
      started.set(tile, await this.startTile(tile, started.size / layout.tiles.length));
    }
    this.tiles = layout.tiles.flatMap((tile) => started.get(tile) ?? []);
  }

  private async startTile(layout: TileLayout, stagger: number): Promise<Tile> {
    const connection = this.connections.get(layout.bus) as Connection;
    const { fullFrames, refresh } = this.layout.settings;
    const output = new Output(layout, this.width, this.shaping);
    output.dimTo(srgbToLinear(this.brightness));
    const link = { cost: connection.cost, fullFrames, refreshes: refresh > 0 };
    const tile = new Tile(layout, output, connection.bus, link, this.hostFor(layout));
    try {
      await tile.start(stagger);
      return tile;
    } catch (error) {
      if (lowerWriteLimit(connection, error)) return this.startTile(layout, stagger);
      throw error;
    }
  }

  private hostFor(layout: TileLayout): TileHost {
    const chip = this.chips[this.layout.tiles.indexOf(layout)];
    return {
      refresh: this.layout.settings.refresh,
      now: () => this.scheduler.now(),
      onTransfer: (transfer) => {
        this.sent.push(transfer);
        if (this.transfers$.observed) this.transfers$.next(transfer);
      },
      onFault: (error) => this.events$.next({ type: 'fault', chip, error }),
      onRecovery: () => this.events$.next({ type: 'recovery', chip }),
    };
  }

  private render(frame: Framebuffer, fps: number, prepare?: () => void): void {
    const { powerLimit, dither, minDuty } = this.layout.settings;
    this.lastFrame = frame;
    if (powerLimit === undefined && !dither && minDuty === 0 && !this.shaping.transfer) {
      for (const { output } of this.tiles) output.round(frame);
      return prepare?.();
    }
    for (const { output } of this.tiles) output.sample(frame);
    prepare?.();
    const scale = this.powerShare();
    const phases = dither && !this.asleep ? this.dither.phasesAt(fps) : 1;
    this.frameNumber++;
    this.dithering = false;
    for (const { output } of this.tiles)
      this.dithering = output.quantise(scale, phases, this.frameNumber) || this.dithering;
  }

  private send(frame: Framebuffer, fps: number, prepare?: () => void): Pending<Traffic> {
    const began = this.scheduler.now();
    this.render(frame, fps, prepare);
    const tiles = this.asleep ? [] : this.tiles;
    const updates = all(tiles.map((tile) => tile.update()));
    const busTimes = new Map<number, number>();
    for (const { layout, busTime } of tiles) {
      if (busTime > 0) busTimes.set(layout.bus, (busTimes.get(layout.bus) ?? 0) + busTime / 1000);
    }
    this.busTimes = busTimes;
    return after(updates, () => {
      if (this.dithering)
        this.dither.noteFrame(began, this.scheduler.now(), Math.max(0, ...busTimes.values()));
      const transfers = this.sent;
      this.sent = [];
      return { transfers, busTimes };
    });
  }

  private applyBrightness(): void {
    for (const { output } of this.tiles) output.dimTo(srgbToLinear(this.brightness));
  }

  private dropBreaths(): void {
    for (const { output } of this.tiles) output.state.breath = undefined;
  }

  /** Makes a change between frames, and has the picture sent again. */
  private async change<T>(action: () => Pending<T>): Promise<T> {
    this.refuseIfClosed();
    this.changes++;
    try {
      return await this.inTurn(action);
    } finally {
      this.changes--;
      if (this.owner) this.owner.redraw();
      else if (!this.closing) await this.present(this.lastFrame);
    }
  }

  private borrower(index: number): Borrow {
    // An action may leave the chip running, and no frame follows on a sleeping display to darken it.
    return (action) =>
      this.change(() => action(this.tiles[index]).finally(() => this.asleep && this.shutDown()));
  }

  /** A chip that does not answer is as dark as it can be made, so its failure is no reason to stop. */
  private async shutDown(): Promise<void> {
    this.dropBreaths();
    for (const tile of this.tiles) tile.upsets++;
    await Promise.allSettled(this.tiles.map(async (tile) => tile.send(tile.driver.shutDown())));
  }

  private async windDown(keep: boolean): Promise<void> {
    await this.owner?.stop();
    await this.starting?.catch(() => undefined);
    try {
      await this.inTurn(async () => {
        if (keep || this.asleep) return;
        this.lastFrame.clear();
        this.render(this.lastFrame, 0, () => this.dropBreaths());
        await all(this.tiles.map((tile) => tile.update({ retryNow: true })));
        if (this.layout.settings.shutdown) await this.shutDown();
      });
    } finally {
      await this.disconnect();
      for (const subject of [this.events$, this.transfers$, this.emulatedWrites$]) subject.complete();
    }
  }

  private async disconnect(): Promise<void> {
    await all([...this.connections.values()].map(({ bus }) => bus.close()));
  }
}

/** Opens the chips, or emulators for those without a bus, and leaves them dark and ready. */
export async function openDisplay(options: DisplayOptions = {}): Promise<Display> {
  const wall = new Wall(layOut(options));
  await wall.start();
  return wall;
}
