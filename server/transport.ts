import { InputError } from '../src/base/errors.js';
import { clamp } from '../src/base/numbers.js';
import { INSTANT, NUDGE } from '../src/base/time.js';
import { number } from '../src/options/numbers.js';
import type { Playback } from '../src/player/playback.js';
import { RATES, SHORTEST_LOOP, type Stretch, type TransportCommand } from './protocol.js';

/** The most real ms between two checks for the loop's end. A seek or a new scene can move the time at any moment. */
const CHECK_INTERVAL = 25;

const rate = number({ min: Math.min(...RATES), max: Math.max(...RATES) });

/** The preview's playback controls: play, pause, step and seek, and a loop over the timeline or a part of it. */
export class Transport {
  private range: Stretch | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly playback: Playback,
    private readonly fps: number,
    private readonly span: () => number,
  ) {}

  /** The chosen loop range, cut to the scene's length, since an edit may have shortened the scene. */
  get loop(): Stretch | undefined {
    if (!this.range) return undefined;
    const [start, end] = [this.range[0], Math.min(this.range[1], this.span())];
    return end - start >= SHORTEST_LOOP ? [start, end] : undefined;
  }

  start(): void {
    const { playback } = this;
    const [start, end] = this.loop ?? [0, this.span()];
    if (!playback.paused && (playback.time >= end || playback.time < start - NUDGE)) playback.seekNow(start);
    const left = playback.paused ? Infinity : (end - playback.time) / playback.speed;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.start(), Math.min(CHECK_INTERVAL, left));
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  run(command: TransportCommand): void {
    const { playback, fps } = this;
    switch (command.type) {
      case 'play':
        return playback.resume();
      case 'pause':
        return playback.pause();
      case 'step':
        playback.pause();
        return this.seek(((Math.round((playback.time * fps) / 1000) + command.value) * 1000) / fps);
      case 'seek':
        return this.seek(command.value);
      case 'rate':
        return playback.setSpeed(rate.check(command.value, 'The speed'));
      case 'loop':
        this.range = command.value === null ? undefined : this.checkRange(command.value);
    }
  }

  private seek(time: number): void {
    this.playback.seek(clamp(time, 0, this.span() - INSTANT));
  }

  private checkRange(range: Stretch): Stretch {
    const isPair = Array.isArray(range) && range.every(Number.isFinite);
    if (isPair && range[0] >= 0 && Math.min(range[1], this.span()) - range[0] >= SHORTEST_LOOP) return range;
    throw new InputError(
      `A loop lies on the timeline, and is at least ${SHORTEST_LOOP} ms long. Move its ends apart.`,
    );
  }
}
