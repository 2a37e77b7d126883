import { inspect } from 'node:util';
import { count, hex } from '../../src/base/words.js';
import { spellSpeed } from '../../src/bus/cost.js';
import type { DisplayEvent } from '../../src/display/display.js';
import type { Wall } from '../../src/display/wall.js';
import type { BreathStatus } from '../../src/handoff/handoff.js';
import type { FrameInfo, Stats } from '../../src/player/stats.js';

export function describeWall({ chips, width, height, connections }: Wall): string {
  const what = chips.length === 1 ? chips[0].name : count(chips.length, 'chip');
  const buses = [...connections.values()].map(
    ({ number, emulated, cost }) =>
      `${emulated ? 'emulated' : `/dev/i2c-${number}`} at ${spellSpeed(cost.speed)}`,
  );
  return `${what} ${width}x${height}, ${[...new Set(buses)].join(', ')}`;
}

export function describeStats({
  fps,
  bytesPerFrame,
  busLoad,
}: Pick<Stats, 'fps' | 'bytesPerFrame' | 'busLoad'>): string {
  return `${fps.toFixed(fps < 10 ? 1 : 0)} fps, ${bytesPerFrame.toFixed(0)} bytes a frame, bus load ${(busLoad * 100).toFixed(1)}%`;
}

export function describeBreath({ layer, ledsOnChip, reason }: BreathStatus): string {
  return reason
    ? `"${layer}" breathes in software. ${reason}`
    : `"${layer}" breathes on the chip (${count(ledsOnChip, 'LED')}).`;
}

export function describeFailure(error: Error): string {
  return process.env.LEDLOOM_DEBUG ? inspect(error) : error.message;
}

export function describeRecovery({ chip }: DisplayEvent): string {
  return `${chip.name} at ${hex(chip.address)} on bus ${chip.bus} is back.`;
}

export function seconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(2)}s`;
}

/** Adds up a whole run. */
export class Totals {
  frames = 0;
  private bytes = 0;
  private busTime = 0;

  add({ bytes, busTime }: FrameInfo): void {
    this.frames++;
    this.bytes += bytes;
    this.busTime += busTime;
  }

  describe(milliseconds: number): string {
    const span = Math.max(milliseconds, this.busTime, 1);
    const stats = {
      fps: (this.frames * 1000) / span,
      bytesPerFrame: this.bytes / Math.max(1, this.frames),
      busLoad: this.busTime / span,
    };
    return `${count(this.frames, 'frame')} in ${seconds(milliseconds)}: ${describeStats(stats)}`;
  }
}
