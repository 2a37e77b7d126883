import type { Snapshot } from '../src/index.js';

// What takes turns lights a row of its own, which a push from the side leaves in place. So the LEDs tell whose turn it is.
export const SCENE = 'scene';
export const PAGE_NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];
export const URGENT = 'urgent';
const OWNERS = [SCENE, ...PAGE_NAMES, URGENT];
const FIRST_ROW = 4;
/** What is left for content, above those rows. */
export const CONTENT_REGION = [0, 0, 16, FIRST_ROW];

export function rowOf(owner: string): [number, number, number, number] {
  return [0, FIRST_ROW + OWNERS.indexOf(owner), 16, 1];
}

/** What a sign has been told, kept apart from what it makes of that. Times are in ms, on the display's clock. */
export interface Told {
  on: boolean;
  pinned: boolean;
  /** When each page goes. */
  readonly pages: Map<string, number>;
}

/** Watches a sign's LEDs, and keeps the worst that it has seen. Times are in ms. */
export class Onlooker {
  readonly longest = { wait: 0, waitWithNotifications: 0, darkness: 0, lightWhileOff: 0, urgentWait: 0 };
  turns = 0;
  private readonly waits = new Map<string, { plain: number; withNotifications: number }>();
  private last = { time: 0, isDark: false, owner: undefined as string | undefined, isNotifying: false };
  private darkness = 0;
  private lightWhileOff = 0;
  private urgentSince: number | undefined;

  constructor(private readonly told: Told) {}

  /** Call at each frame, and before and after each request. */
  look(time: number, { pixels, width }: Snapshot, isNotifying: boolean): void {
    this.account(time);
    const lit = pixels.map((pixel) => pixel !== undefined && Math.max(...pixel.light) > 0);
    const rows = OWNERS.map((_, index) => lit.slice((FIRST_ROW + index) * width).slice(0, width));
    const used = rows.filter((row) => row.includes(true));
    const owner = used.length === 1 && !used[0].includes(false) ? OWNERS[rows.indexOf(used[0])] : undefined;
    if (owner === URGENT) this.urgentSince = undefined;
    else if (owner !== undefined && owner !== this.last.owner) this.turns++;
    this.last = { time, isDark: !lit.includes(true), owner, isNotifying };
  }

  expectUrgent(): void {
    this.urgentSince ??= this.last.time;
  }

  /** For a request that changes whose turn it is. */
  forgetWaits(): void {
    this.waits.clear();
  }

  private account(time: number): void {
    const { last, longest, told, waits } = this;
    const passed = time - last.time;
    this.darkness = told.on && last.isDark ? this.darkness + passed : 0;
    this.lightWhileOff = !told.on && !last.isDark && !last.isNotifying ? this.lightWhileOff + passed : 0;
    longest.darkness = Math.max(longest.darkness, this.darkness);
    longest.lightWhileOff = Math.max(longest.lightWhileOff, this.lightWhileOff);
    longest.urgentWait = Math.max(longest.urgentWait, time - (this.urgentSince ?? time));
    for (const name of [SCENE, ...PAGE_NAMES]) {
      const isThere = name === SCENE || (told.pages.get(name) ?? 0) > time;
      if (!isThere || !told.on || told.pinned || name === last.owner) {
        waits.delete(name);
        continue;
      }
      const wait = waits.get(name) ?? { plain: 0, withNotifications: 0 };
      waits.set(name, wait);
      wait.withNotifications += passed;
      if (!last.isNotifying) wait.plain += passed;
      longest.wait = Math.max(longest.wait, wait.plain);
      longest.waitWithNotifications = Math.max(longest.waitWithNotifications, wait.withNotifications);
    }
  }
}
