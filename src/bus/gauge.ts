import { Subject } from '../base/rxjs.js';

/** A write of up to this many bytes is short. Recent short writes give the fixed cost of a transfer. */
const SHORT_BYTES = 2;
const SHORT_WRITES_KEPT = 15;
/**
 * A write is long if its bytes beyond a short write should take this many ms, well over the jitter of a system call.
 */
const LONG_TIME = 0.25;
const LONG_WRITES_PER_ESTIMATE = 24;

/** One write: the bytes after the address, and the ms that it took. */
interface Sample {
  readonly bytes: number;
  readonly time: number;
}

/** The bus clock in Hz, estimated from the times of writes. */
export interface ClockEstimate {
  /** The median. */
  readonly speed: number;
  /** The upper quartile. A busy CPU delays some writes, which must not be mistaken for a slow clock. */
  readonly atMost: number;
}

/** Measures a real bus from its normal transfers, without sending any of its own. */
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

  /**
   * The time of a long write minus that of a typical short write is the time of its extra bytes, at nine clocks each.
   */
  private estimateClock(longs: readonly Sample[]): void {
    const short = this.shorts.toSorted((a, b) => a.time - b.time)[this.shorts.length >> 1];
    const byteTimes = longs
      .map(({ bytes, time }) => (time - short.time) / (bytes - short.bytes))
      .sort((a, b) => a - b);
    const [quartile, median] = [byteTimes[longs.length >> 2], byteTimes[longs.length >> 1]];
    if (quartile > 0) this.clock$.next({ speed: 9000 / median, atMost: 9000 / quartile });
  }
}
