import { NEVER, type Observable, Subject, defer, repeat, switchMap, timer } from '../base/rxjs.js';
import type { Wall } from '../display/wall.js';
import type { Playback } from '../player/playback.js';
import { type Schedule, pointAround } from './schedule.js';

/** A board's date jumps when it syncs, so a schedule looks at it again after this many ms at most. */
const LONGEST_WAIT = 60_000;

/** A brightness that was set, and the time of day when. */
export interface Choice {
  readonly brightness: number;
  readonly at: number;
}

/** Sets a display's brightness at each point of a schedule. One that anybody else sets holds until the next point. */
export class Dimmer {
  /** Fires when the display's power or brightness has been set, by whomever. */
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

  /** What was last set by hand, which a restart brings back. */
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
    const ruling = point && !(choice && choice.at >= point.since) ? point : choice;
    if (!ruling || ruling.brightness === wall.brightness) return;
    this.isFollowingSchedule = true;
    // It fails only on a display that is closing, and the next one gets its own call.
    wall.setBrightness(ruling.brightness).catch(() => undefined);
    this.isFollowingSchedule = false;
  }
}
