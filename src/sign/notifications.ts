import { FullError, MOST_NOTIFICATIONS, type Notification } from './sign.js';
import type { Item, Queued } from './turns.js';

/** The options that decide a notification's place in the queue. */
export interface Manners {
  readonly name: string | undefined;
  readonly replace: boolean;
  readonly urgent: boolean;
  readonly hold: boolean;
  readonly wake: boolean;
}

export interface Entry extends Queued {
  readonly name: string | undefined;
  urgent: boolean;
  wake: boolean;
  /** Whether an update has already extended its turn while other notifications were waiting. */
  hasDelayedOthers: boolean;
  readonly finished: Promise<void>;
  readonly finish: () => void;
}

/** A sign's notifications. The first is the one that shows. */
export class Notifications {
  readonly queue: Entry[] = [];
  private lastId = 0;

  /** Urgent ones are counted apart, so that a full queue does not keep an alarm out. */
  refuseIfFull({ name, replace, urgent }: Manners): void {
    const alike = this.queue.filter((each) => each.urgent === urgent);
    if (alike.length >= MOST_NOTIFICATIONS && !replace && !(name !== undefined && this.find(name)))
      throw new FullError(
        `${MOST_NOTIFICATIONS} notifications are waiting, which is the limit. Dismiss some, or use replace.`,
      );
  }

  /**
   * Queues or updates a notification. The queue then owns `item.content`, and releases it. `isOn` is the sign's power.
   */
  add(item: Item, manners: Manners, isOn: boolean): Notification {
    const { queue } = this;
    const { name, replace, urgent, hold } = manners;
    // An urgent notification that interrupts a `wake` notification must keep the sign lit.
    const wake = manners.wake || (urgent && queue.at(0)?.wake === true);
    const known = name === undefined ? undefined : this.find(name);
    if (!known && !isOn && !wake && !hold) {
      item.content.release();
      this.lastId++;
      return { id: this.lastId, status: 'skipped', finished: Promise.resolve() };
    }
    const staysInPlace = known && (known === queue[0] || !(replace || (urgent && !known.urgent)));
    if (known) this.renew(known, manners);
    known?.content.release();
    const entry = Object.assign(known ?? this.newEntry(item, name), item, { urgent, hold, wake });
    if (!staysInPlace) {
      if (known) queue.splice(queue.indexOf(known), 1);
      const place = this.placeFor(manners, isOn);
      if (replace && place < queue.length) this.remove(queue[place].id);
      queue.splice(place, 0, entry);
    }
    return { id: entry.id, status: queue[0] === entry ? 'showing' : 'queued', finished: entry.finished };
  }

  /** Removes a notification by id or by name, or else the first. Returns whether there was one. */
  remove(which: number | string | undefined = this.queue.at(0)?.id): boolean {
    const entry = which === undefined ? undefined : this.find(which);
    if (!entry) return false;
    this.queue.splice(this.queue.indexOf(entry), 1);
    entry.content.release();
    entry.finish();
    return true;
  }

  private find(which: number | string): Entry | undefined {
    return this.queue.find(({ id, name }) => which === id || which === name);
  }

  /**
   * Extends the turn of an updated notification, so that it can be read. While others wait, this happens only once:
   * otherwise frequent updates would block the queue permanently.
   */
  private renew(entry: Entry, { urgent }: Manners): void {
    const isImportantChange = entry.hold || (urgent && !entry.urgent);
    const keepsOthersWaiting = entry === this.queue[0] && this.queue.length > 1 && !isImportantChange;
    if (keepsOthersWaiting && entry.hasDelayedOthers) return;
    entry.hasDelayedOthers ||= keepsOthersWaiting;
    entry.renewals++;
  }

  private placeFor({ replace, urgent, wake }: Manners, isOn: boolean): number {
    if (urgent) return 0;
    // Only an urgent notification replaces an urgent one.
    if (replace) return this.queue.findLastIndex((each) => each.urgent) + 1;
    // A notification that wakes the sign goes before held ones, which nobody can see while the sign is off.
    return wake && !isOn ? this.queue.findLastIndex((each) => each.wake) + 1 : this.queue.length;
  }

  private newEntry(item: Item, name: string | undefined): Entry {
    let finish!: () => void;
    const finished = new Promise<void>((resolve) => (finish = resolve));
    this.lastId++;
    const fresh = { urgent: false, hold: false, wake: false, renewals: 0, hasDelayedOthers: false };
    return { ...item, ...fresh, id: this.lastId, name, finished, finish };
  }
}
