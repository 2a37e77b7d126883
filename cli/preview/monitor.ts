import { round } from '../../src/base/numbers.js';
import { hex } from '../../src/base/words.js';
import { DEFAULT_COST, transferTime } from '../../src/bus/cost.js';
import { type Transfer, hexOf } from '../../src/bus/trace.js';
import type { Wall } from '../../src/display/wall.js';
import type { Playback } from '../../src/player/playback.js';
import { ledBytesOf } from '../picture/film.js';
import { describeStats } from '../terminal/status.js';
import type { FrameMessage } from './protocol.js';

const HISTORY = 180;

/** Follows what goes over a wall's buses, and describes the latest frame for the page. */
export class Monitor {
  private readonly touched = new WeakMap<Uint8Array, number[]>();
  private readonly busTimes: number[] = [];
  private transfers: readonly Transfer[] = [];
  private status = '';

  constructor(
    private readonly wall: Wall,
    private readonly playback: Playback,
  ) {
    const wirings = new Map([...wall.emulators].map(([{ wiring }, chip]) => [chip, wiring]));
    wall.emulatedWrites$.subscribe(({ chip, bytes }) => {
      const leds = chip.touched.flatMap((led) => wirings.get(chip)?.[led] ?? []);
      this.touched.set(bytes, [...new Set(leds.map(({ x, y }) => y * wall.width + x))]);
    });
    playback.traffic$.subscribe(({ transfers }) => (this.transfers = transfers));
    playback.frames$.subscribe(({ busTime }) => {
      if (this.busTimes.push(round(busTime, 3)) > HISTORY) this.busTimes.shift();
    });
    playback.stats$.subscribe((stats) => (this.status = describeStats(stats)));
  }

  frame(): FrameMessage {
    const { wall } = this;
    const snapshot = wall.snapshot();
    return {
      type: 'frame',
      time: this.playback.time,
      leds: Buffer.from(ledBytesOf(snapshot)).toString('base64'),
      breathing: snapshot.pixels.flatMap((pixel, index) => (pixel?.breathing ? index : [])),
      transfers: this.transfers.map(({ bus, address, direction, bytes }) => ({
        address: `${bus}:${hex(address)}`,
        direction,
        bytes: hexOf(bytes),
        microseconds: Math.round(transferTime(bytes.length, wall.connections.get(bus)?.cost ?? DEFAULT_COST)),
        pixels: this.touched.get(bytes) ?? [],
      })),
      busTimes: this.busTimes,
      status: this.status,
    };
  }
}
