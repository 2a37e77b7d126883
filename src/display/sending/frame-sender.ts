import type { Pending } from '../../base/pending.js';
import type { Undo } from '../../chips/checkpoint.js';
import { Framebuffer } from '../../graphics/framebuffer.js';
import { describeUsualLimit } from '../boards/supply.js';
import type { HardwareWarnings } from '../hardware-warnings.js';
import type { Layout } from '../layout.js';
import type { Duties } from '../shading/duties.js';
import { Levels, type Shading, shadingFor } from '../shading/levels.js';
import { Quantiser } from '../shading/quantiser.js';
import type { Delivery, Dispatcher } from './dispatcher.js';
import { type BreathPrograms, NO_BREATHS, goalsOf, jobsFor } from './plan-frame.js';
import { Prioritizer } from './priority/prioritizer.js';
import { QueuedFrame } from './queued-frame.js';
import type { Job, Tile } from './tile.js';

/** When a frame is for, and what follows it. Times are in ms, on the display's clock. */
export interface FrameTiming {
  readonly at: number;
  /** The most frames a second. */
  readonly fps: number;
  /** How long its picture is known to stay. */
  readonly staysFor: () => number;
}

/** Takes pictures to the tiles: shades them, rounds them to duties, plans the writes, and dispatches those. */
export class FrameSender {
  readonly quantiser = new Quantiser();
  shading: Shading;
  /** Whether the last frame left a part of its picture to later frames, because the bus was too slow. */
  isBehind = false;
  private tiles: readonly Tile[] = [];
  private prioritizer: Prioritizer | undefined;
  private last: { picture: Framebuffer; breaths: BreathPrograms };

  constructor(
    private readonly layout: Layout,
    private readonly dispatcher: Dispatcher,
    private readonly warnings: HardwareWarnings,
  ) {
    this.shading = shadingFor(layout, layout.settings.brightness);
    this.last = { picture: new Framebuffer(layout.width, layout.height), breaths: NO_BREATHS };
  }

  /** Call once the tiles are open. */
  attach(tiles: readonly Tile[]): void {
    const { overload, fullFrames } = this.layout.settings;
    this.tiles = tiles;
    if (overload === 'prioritize' && !fullFrames)
      this.prioritizer = new Prioritizer(tiles, this.shading.powerLimit);
  }

  setBrightness(brightness: number): void {
    this.shading = shadingFor(this.layout, brightness);
  }

  levelsOf(picture: Framebuffer): Levels {
    return new Levels(picture, this.shading);
  }

  /** Sends one frame of a scene. While the display is `asleep`, the frame is only remembered. */
  send(levels: Levels, breaths: BreathPrograms, timing: FrameTiming, asleep: boolean): Pending<Delivery> {
    const { jobs, dithers } = this.plan(levels, breaths, timing, this.dispatcher.now(), asleep);
    this.last = { picture: levels.picture, breaths };
    return this.dispatcher.send(jobs, timing.at, dithers);
  }

  /**
   * Plans a frame without breaths, and queues it on the buses for its time. If a job has to read, or the user has to be warned, it changes nothing
   * and gives `undefined`. `Dispatcher.canQueue` must hold.
   */
  queue(levels: Levels, timing: FrameTiming, onFailure: () => void): QueuedFrame | undefined {
    const { dispatcher } = this;
    const undo = this.save();
    const tileUndos = new Map(this.tiles.map((tile) => [tile, tile.save?.()]));
    const { jobs, dithers } = this.plan(levels, NO_BREATHS, timing, timing.at, false);
    if (this.needsSupplyWarning || !jobs.every((job) => job.queue)) {
      for (const each of [undo, ...tileUndos.values()]) each?.();
      return undefined;
    }
    const duration = dispatcher.durationOf(jobs);
    if (dithers) dispatcher.noteRate(duration);
    const queued = jobs.flatMap((job) => job.queue?.(onFailure) ?? []);
    return new QueuedFrame(timing.at, duration, queued, tileUndos, undo);
  }

  /** Sets the picture that `resend` sends. It is copied, so the caller may go on painting. */
  setStill(picture: Framebuffer): void {
    this.last.picture.copy(picture);
    this.layout.panel?.gather?.(this.last.picture);
    this.last = { ...this.last, breaths: NO_BREATHS };
  }

  /** Sends the last picture again, as a still. */
  resend(): Pending<Delivery> {
    const { dispatcher, tiles } = this;
    const { picture, breaths } = this.last;
    const duties = this.dutiesOfStill(picture, breaths);
    const now = dispatcher.now();
    return dispatcher.send(jobsFor(goalsOf(tiles, duties, breaths, dispatcher, now), now), -Infinity, false);
  }

  /** Turns every LED off. */
  darken(): Pending<unknown> {
    const { dispatcher, tiles, layout } = this;
    const dark = this.dutiesOfStill(new Framebuffer(layout.width, layout.height), NO_BREATHS).tiles;
    return dispatcher.sendToEach(tiles, (tile) => tile.plan(dark[tiles.indexOf(tile)], dispatcher.now()));
  }

  private plan(
    levels: Levels,
    breaths: BreathPrograms,
    { at, fps, staysFor }: FrameTiming,
    now: number,
    asleep: boolean,
  ): { jobs: Job[]; dithers: boolean } {
    const { dispatcher } = this;
    const steadyFps = asleep ? 0 : Math.min(fps, dispatcher.sustainedFps);
    const duties = this.quantiser.next(levels, {
      now: at,
      fps: steadyFps,
      staysFor,
      hasBreath: breaths.size > 0,
    });
    const asked = goalsOf(asleep ? [] : this.tiles, duties, breaths, dispatcher, now);
    const timeFor = (tile: Tile): number => dispatcher.budgetFor(tile, 1000 / fps);
    const fitted = this.prioritizer?.fit(asked, { now, timeFor, staysFor });
    this.isBehind = fitted?.isComplete === false;
    return { jobs: jobsFor(fitted?.goals ?? asked, now), dithers: duties.dithers };
  }

  /** Saves all that `plan` changes outside the tiles. */
  private save(): Undo {
    const { dispatcher, isBehind } = this;
    const { sustainedFps } = dispatcher;
    const [undoQuantiser, undoPrioritizer] = [this.quantiser.save(), this.prioritizer?.save()];
    return () => {
      undoQuantiser();
      undoPrioritizer?.();
      this.isBehind = isBehind;
      dispatcher.sustainedFps = sustainedFps;
    };
  }

  /** Whether the last frame is the first to be dimmed for a supply that the user has not stated. */
  private get needsSupplyWarning(): boolean {
    return (
      this.quantiser.wasLimited &&
      this.layout.settings.powerLimit === undefined &&
      !this.warnings.has('supply')
    );
  }

  /** Call once a frame is on its way, because a listener may give a command. */
  warnOfSupply(): void {
    if (this.needsSupplyWarning) this.warnings.add('supply', describeUsualLimit(this.layout));
  }

  private dutiesOfStill(picture: Framebuffer, breaths: BreathPrograms): Duties {
    const outlook = { now: this.dispatcher.now(), fps: 0, staysFor: () => Infinity };
    return this.quantiser.next(this.levelsOf(picture), { ...outlook, hasBreath: breaths.size > 0 });
  }
}
