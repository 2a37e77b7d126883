import { Subscription } from '../src/base/rxjs.js';
import type { Budget, Cost } from '../src/base/budget.js';
import { InputError, type Size, type Stage } from '../src/index.js';
import { Overrun, type SharedBudget } from './budget.js';

/** What one request may have. */
const LIMITS = {
  /** A row or a column loads its layers twice, and each time counts. */
  layers: 100,
  /** The pixels of all layers together, in displays. */
  area: 50,
  speed: 100,
  /** The estimated ms of one frame. During a transition, several requests draw in the same frame. */
  work: 250,
};

/** A layer may keep six pictures of its size, for its fade, its mask, its transform and its filters. */
const LAYER_PIXEL_BYTES = 6 * 16;

/** Holds one request's content to the limits. All that it reserves is released when `lifetime` ends. */
export class RequestBudget implements Budget {
  private layers = 0;
  private area = 0;
  private work = 0;

  constructor(
    private readonly shared: SharedBudget,
    private readonly display: Size,
    private readonly lifetime: Subscription,
    readonly place: string | undefined,
  ) {}

  reserve(what: string, cost: Cost, key?: unknown): () => void {
    const reservation = new Subscription(this.shared.reserve(what, cost, key, this));
    this.lifetime.add(reservation);
    return () => reservation.unsubscribe();
  }

  spend(what: string, milliseconds: number, fix: string): void {
    this.work += milliseconds;
    if (this.work > LIMITS.work)
      throw new Overrun(`${what} would take a frame over the limit of ${LIMITS.work} ms. ${fix}`);
  }

  resetWork(): void {
    this.work = 0;
  }

  addLayer({ width, height, speed }: Stage): void {
    this.layers++;
    this.area += width * height;
    if (this.layers > LIMITS.layers)
      throw new InputError(`There are more than ${LIMITS.layers} layers. Use fewer.`);
    if (this.area > LIMITS.area * this.display.width * this.display.height)
      throw new InputError(
        `The layers cover the display more than ${LIMITS.area} times. Use fewer, or smaller regions.`,
      );
    if (speed > LIMITS.speed)
      throw new InputError(`The speed is over the limit of ${LIMITS.speed}. Lower it.`);
    this.reserve('A layer', { bytes: LAYER_PIXEL_BYTES * width * height });
  }
}
