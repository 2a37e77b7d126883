import type { SchedulerLike, Subscription } from 'rxjs';
import type { Bus, Target, TimedWrite } from '../bus/bus.js';

/** A timed write on an emulated bus, where it takes no time. */
class EmulatedWrite implements TimedWrite {
  status: TimedWrite['status'] = 'waiting';
  beganAt: number | undefined;
  timer: Subscription | undefined;
  error: unknown;

  constructor(
    readonly target: Target,
    readonly writes: readonly Uint8Array[],
    readonly at: number,
    readonly onFailure: () => void,
    private readonly flush: (last: EmulatedWrite) => void,
  ) {}

  cancel(): void {
    if (this.status !== 'waiting') return;
    this.status = 'cancelled';
    this.timer?.unsubscribe();
  }

  finish(): undefined {
    if (this.status === 'waiting') this.flush(this);
    if (this.status === 'failed') throw this.error;
  }
}

/** Gives an emulated bus the timed writes that a real bus gets from its thread. */
export function withTimedWrites(bus: Bus, scheduler: SchedulerLike): Bus {
  const queue: EmulatedWrite[] = [];

  function send(write: EmulatedWrite): void {
    write.timer?.unsubscribe();
    write.beganAt = write.at;
    try {
      void bus.write(write.target, write.writes);
      write.status = 'sent';
    } catch (error) {
      write.status = 'failed';
      write.error = error;
      for (const later of queue) if (later.target.address === write.target.address) later.cancel();
      write.onFailure();
    }
  }

  /** Real timers may fire out of order, so all earlier writes go first. */
  function flush(last: EmulatedWrite): void {
    while (queue.includes(last)) {
      const [write] = queue.splice(0, 1);
      if (write.status === 'waiting') send(write);
    }
  }

  return {
    ...bus,
    canWriteAt: () => true,
    writeAt(target, writes, at, onFailure) {
      const write = new EmulatedWrite(target, writes, at, onFailure, flush);
      while (queue.at(-1)?.status === 'cancelled') queue.pop();
      queue.push(write);
      write.timer = scheduler.schedule(() => flush(write), Math.max(0, at - scheduler.now()));
      return write;
    },
  };
}
