import type { Subscription } from 'rxjs';
import type { Wall } from '../display/wall.js';
import { type Schedule, pointAround } from './schedule.js';

/** A board's date jumps when it syncs, so a schedule looks at it again after this many ms at most. */
const LONGEST_WAIT = 60_000;

/** A sign's power and brightness. A brightness that is set holds until the schedule's next point. */
export class Dimmer {
  on = true;
  /** Whether a notification keeps the display on meanwhile. */
  isWoken = false;
  /** The brightness that was set, if any, and the time of day when. */
  chosen: { readonly brightness: number; readonly at: number } | undefined;
  private timer: Subscription | undefined;

  constructor(
    private readonly schedule: Schedule,
    private readonly onChange: () => void,
  ) {}

  /** Brings a display in line, and keeps it so until `stop`. */
  async apply(wall: Wall): Promise<void> {
    const now = wall.timeOfDay();
    const point = pointAround(this.schedule, now);
    const { chosen } = this;
    const ruling = point && !(chosen && chosen.at >= point.since) ? point : chosen;
    const brightness = ruling?.brightness ?? wall.brightness;
    const isLit = this.on || this.isWoken;
    this.stop();
    if (point)
      this.timer = wall.scheduler.schedule(
        () => void this.apply(wall),
        Math.min(point.until - now, LONGEST_WAIT),
      );
    if (brightness === wall.brightness && isLit !== wall.asleep) return;
    const changes = [wall.setBrightness(brightness), isLit ? wall.wake() : wall.sleep()];
    this.onChange();
    await Promise.all(changes);
  }

  stop(): void {
    this.timer?.unsubscribe();
  }
}
