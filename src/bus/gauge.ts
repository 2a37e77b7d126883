import { Subject } from '../base/rxjs.js';

/** A write of up to this many bytes is short. The times of the latest few tell what any transfer costs. */
const SHORT_BYTES = 2;
const SHORT_WRITES_KEPT = 15;
/** A write is long if its further bytes should take this many ms, which is well over the jitter of a system call. */
const LONG_TIME = 0.25;
const LONG_WRITES_PER_ESTIMATE = 24;

/** One write: the bytes after the address, and the ms that it took. */
interface Sample {
  readonly bytes: number;
  readonly time: number;
}

/** A clock as the times of writes tell it, in Hz. */
export interface ClockEstimate {
  /** The median. */
  readonly speed: number;
  /** The upper quartile. A busy CPU delays some writes, and should not pass for a slow wire. */
  readonly atMost: number;
}

/** Times a real bus by the transfers that it carries anyway. */
export class BusGauge {
  readonly clock$ = new Subject<ClockEstimate>();
  private busyTime = 0;
  private readonly longBytes: number;
  private readonly shorts: Sample[] = [];
  private readonly longs: Sample[] = [];

  constructor(expectedSpeed: number) {
    this.longBytes = SHORT_BYTES + (LONG_TIME * expectedSpeed) / 9000;
  }

  /** The ms that the bus has been in use since the last call. */
  takeBusyTime(): number {
    const { busyTime } = this;
    this.busyTime = 0;
    return busyTime;
  }

  noteRead(time: number): void {
    this.busyTime += time;
  }

  noteWrite(bytes: number, time: number): void {
    const { shorts, longs } = this;
    this.busyTime += time;
    if (bytes <= SHORT_BYTES) {
      shorts.push({ bytes, time });
      if (shorts.length > SHORT_WRITES_KEPT) shorts.shift();
    } else if (bytes >= this.longBytes && shorts.length > 0 && this.clock$.observed) {
      longs.push({ bytes, time });
      if (longs.length === LONG_WRITES_PER_ESTIMATE) this.estimateClock(longs.splice(0));
    }
  }

  /** What a long write takes beyond a typical short one is the time of its further bytes, at nine clocks each. */
  private estimateClock(longs: readonly Sample[]): void {
    const short = this.shorts.toSorted((a, b) => a.time - b.time)[this.shorts.length >> 1];
    const byteTimes = longs
      .map(({ bytes, time }) => (time - short.time) / (bytes - short.bytes))
      .sort((a, b) => a - b);
    const [quartile, median] = [byteTimes[longs.length >> 2], byteTimes[longs.length >> 1]];
    if (quartile > 0) this.clock$.next({ speed: 9000 / median, atMost: 9000 / quartile });
  }
}
