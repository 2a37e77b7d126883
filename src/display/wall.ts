import type { Observable, SchedulerLike } from 'rxjs';
import { type HardwareError, InputError } from '../base/errors.js';
import { monotonicScheduler } from '../base/monotonic-scheduler.js';
import { type Pending, always, oneAtATime } from '../base/pending.js';
import { Subject } from '../base/rxjs.js';
import type { Transfer, TransferListener } from '../bus/trace.js';
import { emulateChip } from '../emulator/emulate-chip.js';
import type { EmulatedChip } from '../emulator/emulated-chip.js';
import { Framebuffer } from '../graphics/framebuffer.js';
import { describeUsualLimit } from './boards/supply.js';
import { type BetweenFrames, type DisplayChip, displayChip } from './display-chip.js';
import type { Display, DisplayBus, DisplayEvent, DisplayOutline, OutputEvent } from './display.js';
import { HardwareWarnings } from './hardware-warnings.js';
import { type Layout, layOut } from './layout.js';
import { type DisplayOptions, displayFields } from './options.js';
import type { ChipAccess, ChipTile } from './sending/chip-tile.js';
import { type Delivery, Dispatcher, type EmulatedPace } from './sending/dispatcher.js';
import { type OpenTiles, closeTiles, openTiles } from './sending/open-tiles.js';
import { OutputTile } from './sending/output-tile.js';
import { type BreathPrograms, NO_BREATHS, goalsOf, jobsFor } from './sending/plan-frame.js';
import { Prioritizer } from './sending/priority/prioritizer.js';
import type { Job, Receipt, Tile } from './sending/tile.js';
import { watchClock } from './sending/watch-clock.js';
import type { Duties } from './shading/duties.js';
import { Levels, type Shading, shadingFor } from './shading/levels.js';
import { type FrameOutlook, Quantiser } from './shading/quantiser.js';
import { type Snapshot, takeSnapshot } from './snapshot.js';
import { type ChipLayout, isChip } from './tile-layout.js';

/** How a wall stands in for hardware. */
export interface Emulation extends EmulatedPace {
  /**
   * Which chips get an emulator: those that are not real, unless set; all, with real ones mirrored; or none,
   * with their bytes thrown away, so that timing measures the engine alone.
   */
  readonly chips?: 'unwired' | 'all' | 'none';
}

/** When a frame is for, and what follows it. Times are in ms, on the display's clock. */
export interface FrameTiming {
  readonly at: number;
  /** The most frames a second. */
  readonly fps: number;
  /** How long its picture is known to stay. */
  readonly staysFor: () => number;
}

/** A `Display`, with what a player needs besides. Making one touches nothing; `start` does. */
export class Wall implements Display {
  readonly width: number;
  readonly height: number;
  readonly color: boolean;
  readonly chips: readonly DisplayChip[];
  readonly scheduler: SchedulerLike;
  /** As `Date.now()` gives it; on a clock of the user's, counted on from when the display was made. */
  readonly timeOfDay: () => number;
  readonly emulators = new Map<ChipLayout, EmulatedChip>();
  readonly dispatcher: Dispatcher;
  readonly events$: Observable<DisplayEvent>;
  readonly outputEvents$: Observable<OutputEvent>;
  readonly transfers$: Observable<Transfer>;
  readonly warnings = new HardwareWarnings();
  brightness: number;
  shading: Shading;
  /** Fires when the power or the brightness has been set. */
  readonly settings$ = new Subject<'power' | 'brightness'>();
  /** Whether the chips are shut down. It follows `power` between frames. */
  asleep = false;
  readonly quantiser = new Quantiser();
  /** Whether the last frame left a part of its picture to later ones. */
  isBehind = false;
  /** The one place that knows it. An `off` display is `woken` for a while by a notification. */
  private power: 'on' | 'off' | 'woken' = 'on';
  private prioritizer: Prioritizer | undefined;
  private open: OpenTiles = { tiles: [], connections: new Map() };
  private readonly inTurn = oneAtATime();
  private last: { picture: Framebuffer; breaths: BreathPrograms };
  private changes = 0;
  private redraws$ = new Subject<void>();
  private starting: Promise<void> | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    readonly layout: Layout,
    emulation: Emulation = {},
  ) {
    const { settings } = layout;
    ({ width: this.width, height: this.height, color: this.color } = layout);
    this.scheduler = settings.scheduler ?? monotonicScheduler;
    this.brightness = settings.brightness;
    this.shading = shadingFor(layout, this.brightness);
    this.last = { picture: new Framebuffer(layout.width, layout.height), breaths: NO_BREATHS };
    const now = (): number => this.scheduler.now();
    const epoch = Date.now() - now();
    this.timeOfDay = this.scheduler === monotonicScheduler ? () => Date.now() : () => epoch + now();
    const chips = layout.tiles.filter(isChip);
    this.chips = chips.map((chip) => {
      if (emulation.chips === 'all' || (emulation.chips !== 'none' && chip.emulated))
        this.emulators.set(
          chip,
          emulateChip(chip.name, {
            ...settings.emulator,
            now,
            resistor: chip.resistor,
            address: chip.address,
          }),
        );
      const betweenFrames: BetweenFrames = (action) => this.withChip(chip, action);
      return displayChip(chip, this.emulators.get(chip), betweenFrames, this.scheduler);
    });
    this.dispatcher = new Dispatcher(now, emulation);
    const { transfers$, outages$, freed$ } = this.dispatcher;
    this.transfers$ = transfers$;
    const chipEvents$ = (this.events$ = new Subject<DisplayEvent>());
    const outputEvents$ = (this.outputEvents$ = new Subject<OutputEvent>());
    outages$.subscribe({
      next: ({ tile, error }) =>
        isChip(tile)
          ? chipEvents$.next({ ...eventOf(error), chip: this.chips[chips.indexOf(tile)] })
          : outputEvents$.next({ ...eventOf(error), output: tile.output }),
      complete: () => [chipEvents$, outputEvents$].forEach((events$) => events$.complete()),
    });
    freed$.subscribe(() => void this.redraw());
  }

  get tiles(): readonly Tile[] {
    return this.open.tiles;
  }

  get buses(): DisplayBus[] {
    return [...this.open.connections.values()].map(({ number, wire, emulated, cost, isClockAssumed }) => ({
      bus: number,
      wire,
      emulated,
      ...cost,
      ...(isClockAssumed && { speedAssumed: true }),
    }));
  }

  /** @internal */
  get outputBoard(): DisplayOutline['outputBoard'] {
    const tile = this.layout.tiles.find((each) => !isChip(each) && each.board !== undefined);
    return tile && { name: tile.name, emulated: tile.emulated };
  }

  /** Whether frames have to wait for a change to the display, such as an LED test. */
  get isChanging(): boolean {
    return this.changes > 0;
  }

  /** Whether it has been switched on. Being woken does not count. */
  get isOn(): boolean {
    return this.power === 'on';
  }

  /** Whether it is on, or woken. */
  get isLit(): boolean {
    return this.power !== 'off';
  }

  /** Whether `snapshot` has anything to show. */
  get isVisible(): boolean {
    return this.emulators.size > 0 || this.chips.length < this.layout.tiles.length;
  }

  /** The clock that the system says a real bus has, in Hz. */
  systemSpeedOf(bus: number): number | undefined {
    return this.open.connections.get(bus)?.bus.adapter.speed;
  }

  start(): Promise<void> {
    return (this.starting ??= openTiles(this.layout, this.emulators, this.shading, this.dispatcher).then(
      (open) => {
        const { overload, fullFrames } = this.layout.settings;
        this.open = open;
        for (const connection of open.connections.values())
          watchClock(connection, this.layout, this.warnings);
        if (overload === 'prioritize' && !fullFrames)
          this.prioritizer = new Prioritizer(open.tiles, this.shading.powerLimit);
      },
    ));
  }

  /**
   * Takes the display, for sending it frames, for as long as the result is subscribed to. That emits when the
   * picture has to be sent again, and completes when another takes the display or it closes.
   */
  lease(): Observable<void> {
    this.redraws$.complete();
    this.redraws$ = new Subject();
    // The last frame of the one before may still be on its way.
    if (this.dispatcher.framesUnderWay > 0) void this.change(() => undefined);
    return this.redraws$;
  }

  trace(listener: TransferListener | undefined): void {
    if (listener) this.transfers$.subscribe((transfer) => listener(transfer, this.scheduler.now()));
  }

  levelsOf(picture: Framebuffer): Levels {
    return new Levels(picture, this.shading);
  }

  /** Takes a frame from levels to the wire. */
  send(levels: Levels, breaths: BreathPrograms, { at, fps, staysFor }: FrameTiming): Pending<Delivery> {
    const { dispatcher, asleep } = this;
    const now = dispatcher.now();
    const steadyFps = asleep ? 0 : Math.min(fps, dispatcher.sustainedFps);
    const duties = this.dutiesOf(levels, { now: at, fps: steadyFps, staysFor, hasBreath: breaths.size > 0 });
    const asked = goalsOf(asleep ? [] : this.tiles, duties, breaths, dispatcher, now);
    const timeFor = (tile: Tile): number => dispatcher.budgetFor(tile, 1000 / fps);
    const fitted = this.prioritizer?.fit(asked, { now, timeFor, staysFor });
    const delivery = dispatcher.send(jobsFor(fitted?.goals ?? asked, now), at, duties.dithers);
    this.isBehind = fitted?.isComplete === false;
    this.last = { picture: levels.picture, breaths };
    if (delivery instanceof Promise) void this.inTurn(() => delivery.catch(() => undefined));
    return delivery;
  }

  async show(frame: Framebuffer): Promise<void> {
    this.refuseIfClosed();
    if (this.redraws$.observed)
      throw new InputError('A scene is playing on this display. Stop it first, or add a layer to it.');
    if (frame.width !== this.width || frame.height !== this.height) {
      throw new InputError(
        `The frame must be a Framebuffer of the display's size, ${this.width}x${this.height}.`,
      );
    }
    // The caller may paint on in its frame while this one waits for its turn.
    this.last.picture.copy(frame);
    this.last = { ...this.last, breaths: NO_BREATHS };
    await this.redraw();
  }

  async setBrightness(brightness: number): Promise<void> {
    this.refuseIfClosed();
    this.brightness = displayFields.brightness.check(brightness, 'brightness');
    this.shading = shadingFor(this.layout, this.brightness);
    this.settings$.next('brightness');
    await this.redraw();
  }

  sleep(): Promise<void> {
    return this.setPower('off');
  }

  wake(): Promise<void> {
    return this.setPower('on');
  }

  /** Lights a display that is off, without switching it on; or ends that. */
  async setWoken(isWoken: boolean): Promise<void> {
    if (this.power === (isWoken ? 'off' : 'woken')) await this.setPower(isWoken ? 'woken' : 'off');
  }

  /** For a display that is about to start in another's place. */
  inheritPower({ power }: Wall): void {
    this.power = power;
    this.asleep = power === 'off';
  }

  snapshot(): Snapshot {
    if (!this.isVisible) {
      throw new InputError(
        'Real chips cannot be read back. For a snapshot, open the display with emulate: true.',
      );
    }
    const outputs = this.tiles.filter((tile) => tile instanceof OutputTile);
    return takeSnapshot(this.layout, [
      ...this.emulators,
      ...outputs.map(({ layout, light }) => [layout, light] as const),
    ]);
  }

  close({ keep = false } = {}): Promise<void> {
    return (this.closing ??= this.windDown(keep));
  }

  refuseIfClosed(): void {
    if (this.closing) throw new InputError('This display is closed. Open a new one with openDisplay.');
  }

  async setPower(power: Wall['power']): Promise<void> {
    this.refuseIfClosed();
    this.power = power;
    this.settings$.next('power');
    await this.change(() => {
      this.asleep = power === 'off';
      return this.shutDownIfAsleep();
    });
  }

  private dutiesOf(levels: Levels, outlook: FrameOutlook): Duties {
    const { quantiser, layout, warnings } = this;
    const duties = quantiser.next(levels, outlook);
    if (quantiser.wasLimited && layout.settings.powerLimit === undefined && !warnings.has('supply'))
      warnings.add('supply', describeUsualLimit(layout));
    return duties;
  }

  private dutiesOfStill(picture: Framebuffer, breaths: BreathPrograms): Duties {
    const outlook = { now: this.dispatcher.now(), fps: 0, staysFor: () => Infinity };
    return this.dutiesOf(this.levelsOf(picture), { ...outlook, hasBreath: breaths.size > 0 });
  }

  /** Has the picture sent again: by whoever holds the lease, or else from here. */
  private redraw(): Pending<unknown> {
    if (this.redraws$.observed) return this.redraws$.next();
    const { dispatcher } = this;
    return this.inTurn(() => {
      if (this.closing || this.asleep) return;
      const duties = this.dutiesOfStill(this.last.picture, this.last.breaths);
      const now = dispatcher.now();
      return dispatcher.send(
        jobsFor(goalsOf(this.tiles, duties, this.last.breaths, dispatcher, now), now),
        -Infinity,
        false,
      );
    });
  }

  /** Makes a change between frames. */
  private change<T>(action: () => Pending<T>): Pending<T> {
    this.refuseIfClosed();
    this.changes++;
    return always(
      () => this.inTurn(action),
      () => {
        this.changes--;
        return this.redraw();
      },
    );
  }

  async withChip<T>(chip: ChipLayout, action: (access: ChipAccess) => Promise<T>): Promise<T> {
    const tile = this.tiles[this.layout.tiles.indexOf(chip)] as ChipTile;
    const exchange = (job: Job): Promise<Receipt> => this.dispatcher.exchange(job);
    // An action may leave the chip running, and no frame follows on a sleeping display to darken it.
    return this.change(() =>
      always(
        () => action({ tile, exchange }),
        () => {
          tile.needsPlan = true;
          return this.shutDownIfAsleep();
        },
      ),
    );
  }

  private shutDownIfAsleep(): Pending<unknown> {
    return (
      this.asleep &&
      this.dispatcher.sendToEach(this.tiles, (tile) => (this.asleep ? tile.planShutDown() : undefined))
    );
  }

  private async windDown(keep: boolean): Promise<void> {
    const { dispatcher } = this;
    this.redraws$.complete();
    await this.starting?.catch(() => undefined);
    try {
      await this.inTurn(async () => {
        const { tiles } = this;
        if (keep || this.asleep) return dispatcher.sendToEach(tiles, () => undefined);
        const dark = this.dutiesOfStill(new Framebuffer(this.width, this.height), NO_BREATHS).tiles;
        await dispatcher.sendToEach(tiles, (tile) => tile.plan(dark[tiles.indexOf(tile)], dispatcher.now()));
        if (this.layout.settings.shutdown) await dispatcher.sendToEach(tiles, (tile) => tile.planShutDown());
      });
    } finally {
      await closeTiles(this.open).finally(() => dispatcher.close());
    }
  }
}

function eventOf(
  error: HardwareError | undefined,
): { type: 'fault'; error: HardwareError } | { type: 'recovery' } {
  return error ? { type: 'fault', error } : { type: 'recovery' };
}

/** Checks a display's options, and opens nothing yet. */
export function wallOf(options: DisplayOptions, emulation?: Emulation): Wall {
  return new Wall(layOut(options), emulation);
}

/**
 * Opens the chips, or emulators for those without a bus, and leaves them dark and ready.
 *
 * @example
 * const display = await openDisplay({ chip: 'tm2666' }); // add bus: 1 for /dev/i2c-1
 * await play(text('Hi'), display, { duration: 50 }).finished;
 * await display.close();
 */
export async function openDisplay(options: DisplayOptions = {}): Promise<Display> {
  const wall = wallOf(options);
  await wall.start();
  return wall;
}
