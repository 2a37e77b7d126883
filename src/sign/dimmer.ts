import { NEVER, type Observable, Subject, defer, repeat, switchMap, timer } from '../base/rxjs.js';
import type { Wall } from '../display/wall.js';
import type { Playback } from '../player/playback.js';
import { type Schedule, pointAround } from './schedule.js';

/**
 * The most ms between two checks of the schedule. A board's date jumps when it syncs, so one long timer would be wrong.
 */
const LONGEST_WAIT = 60_000;

/** A brightness that was set by hand, and when, as `Date.now()` gives it. */
export interface Choice {
  readonly brightness: number;
  readonly at: number;
}

/** Sets a display's brightness at each point of a schedule. A brightness set by hand holds until the next point. */
export class Dimmer {
  /** Fires when the display's power or brightness has been set, by the schedule or by hand. */
  readonly changes$ = new Subject<void>();
  private choice: Choice | undefined;
  private isFollowingSchedule = false;

  constructor(
    private readonly playback: Playback,
    private readonly schedule: Schedule,
  ) {
    const { wall$ } = playback;
    playback.onStop(
      wall$.pipe(switchMap((wall) => wall.settings$)).subscribe((setting) => this.note(setting)),
    );
    playback.onStop(wall$.subscribe(() => this.apply()));
    playback.onStop(wall$.pipe(switchMap((wall) => this.pointsOn(wall))).subscribe(() => this.apply()));
  }

  /** The brightness that was last set by hand. It is saved, and restored after a restart. */
  get chosen(): Choice | undefined {
    return this.choice;
  }

  restore(choice: Choice | undefined): void {
    this.choice = choice;
    this.apply();
  }

  private pointsOn(wall: Wall): Observable<unknown> {
    if (this.schedule.length === 0) return NEVER;
    const wait = (now: number): number =>
      Math.min((pointAround(this.schedule, now)?.until ?? Infinity) - now, LONGEST_WAIT);
    return defer(() => timer(wait(wall.timeOfDay()), wall.scheduler)).pipe(repeat());
  }

  private note(setting: 'power' | 'brightness'): void {
    const { wall } = this.playback;
    if (setting === 'brightness' && !this.isFollowingSchedule)
      this.choice = { brightness: wall.brightness, at: wall.timeOfDay() };
    this.changes$.next();
  }

  private apply(): void {
    const { choice } = this;
    const { wall } = this.playback;
    const point = pointAround(this.schedule, wall.timeOfDay());
    const wanted = point && !(choice && choice.at >= point.since) ? point : choice;
    if (!wanted || wanted.brightness === wall.brightness) return;
    this.isFollowingSchedule = true;
    // This fails only on a display that is closing. `apply` runs again for the display that replaces it.
    wall.setBrightness(wanted.brightness).catch(() => undefined);
    this.isFollowingSchedule = false;
  }
}
