import { FullError, MOST_NOTIFICATIONS, type Notification } from './sign.js';
import type { Item, Queued } from './turns.js';

/** How a notification takes its place in the queue. */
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

  /** Takes over the item's content. `isOn` is the sign's power. */
  add(item: Item, manners: Manners, isOn: boolean): Notification {
    const { queue } = this;
    const { name, replace, urgent, hold, wake } = manners;
    const known = name === undefined ? undefined : this.find(name);
    if (!known && !isOn && !wake && !hold) {
      item.content.release();
      this.lastId++;
      return { id: this.lastId, status: 'skipped', finished: Promise.resolve() };
    }
    const staysInPlace = known && (known === queue[0] || !(replace || (urgent && !known.urgent)));
    known?.content.release();
    const entry = Object.assign(known ?? this.newEntry(item, name), item, { urgent, hold, wake });
    if (!staysInPlace) {
      if (known) queue.splice(queue.indexOf(known), 1);
      if (replace) this.remove();
      queue.splice(this.placeFor(manners, isOn), 0, entry);
    }
    return { id: entry.id, status: queue[0] === entry ? 'showing' : 'queued', finished: entry.finished };
  }

  /** By id or by name, or else the first. Says whether there was one. */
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

  private placeFor({ replace, urgent, wake }: Manners, isOn: boolean): number {
    if (replace || urgent) return 0;
    // One that wakes the sign must not wait behind held ones that nobody can see.
    return wake && !isOn ? this.queue.findLastIndex((each) => each.wake) + 1 : this.queue.length;
  }

  private newEntry(item: Item, name: string | undefined): Entry {
    let finish!: () => void;
    const finished = new Promise<void>((resolve) => (finish = resolve));
    this.lastId++;
    return { ...item, id: this.lastId, name, urgent: false, hold: false, wake: false, finished, finish };
  }
}
