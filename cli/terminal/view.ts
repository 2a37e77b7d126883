import type { Wall } from '../../src/display/wall.js';
import type { Stats } from '../../src/index.js';
import { describeBreath, describeDisplay, describeStats } from '../../src/player/describe.js';
import { drawMatrix } from './matrix.js';

/** Where `play` shows what is going on. */
export interface View {
  frame(): void;
  stats(stats: Stats): void;
  /** A message that stays. */
  log(message: string): void;
  close(): void;
}

export function viewFor(wall: Wall): View {
  return process.stdout.isTTY && process.env.TERM !== 'dumb' ? new TerminalView(wall) : new PlainView(wall);
}

export const silentView: View = {
  frame: () => undefined,
  stats: () => undefined,
  log: (message) => console.error(`ledloom: ${message}`),
  close: () => undefined,
};

/** Calls `draw` soon after being asked, and at most once in `interval`; again and again while it returns true. */
function throttle(interval: number, draw: () => boolean): { ask: () => void; cancel: () => void } {
  let timer: NodeJS.Timeout | undefined;
  let drawnAt = -Infinity;
  const ask = (): void => {
    timer ??= setTimeout(
      () => {
        timer = undefined;
        drawnAt = performance.now();
        if (draw()) ask();
      },
      Math.max(0, drawnAt + interval - performance.now()),
    );
  };
  return { ask, cancel: () => clearTimeout(timer) };
}

const HIDE_CURSOR = '\x1b[?25l';
const SHOW_CURSOR = '\x1b[?25h';
const CLEAR_DOWN = '\x1b[J';

/** Redraws the emulated LEDs and a status line in place. */
class TerminalView implements View {
  private readonly redraw = throttle(1000 / 40, () => this.draw());
  private status: string[] = [];
  private height = 0;
  private hasFrame = false;

  constructor(private readonly wall: Wall) {}

  frame(): void {
    this.hasFrame = true;
    if (this.wall.isVisible) this.redraw.ask();
  }

  stats(stats: Stats): void {
    this.status = [
      describeDisplay(this.wall),
      describeStats(stats),
      ...new Set(stats.breaths.map(describeBreath)),
    ];
    this.redraw.ask();
  }

  log(message: string): void {
    process.stdout.write(this.rewind() + CLEAR_DOWN);
    this.height = 0;
    silentView.log(message);
    this.redraw.ask();
  }

  close(): void {
    this.redraw.cancel();
    if (this.hasFrame) this.draw();
    process.stdout.write(SHOW_CURSOR);
  }

  private rewind(): string {
    return this.height > 0 ? `\r\x1b[${this.height}A` : '';
  }

  private draw(): boolean {
    const { stdout } = process;
    const columns = (stdout.columns || 80) - 1;
    const rows = (stdout.rows || 24) - 1;
    const pieces = new RegExp(
      `\\S.{0,${Math.max(0, columns - 1)}}(?=\\s|$)|\\S{${Math.max(1, columns)}}`,
      'g',
    );
    const status = this.status.flatMap((line) => line.match(pieces) ?? []).slice(0, rows >> 1);
    const snapshot = this.wall.isVisible ? this.wall.snapshot() : undefined;
    const screen = { columns, rows: rows - status.length, depth: stdout.getColorDepth() };
    const lines = [...(snapshot ? drawMatrix(snapshot, screen) : []), ...status];
    stdout.write(
      `${HIDE_CURSOR}${this.rewind()}${lines.map((line) => `${line}\x1b[K\n`).join('')}${CLEAR_DOWN}`,
    );
    this.height = lines.length;
    return snapshot?.pixels.some((pixel) => pixel?.breathing) ?? false;
  }
}

/** For pipes and logs: no escape codes, an emulated picture a second at most, and other news once. */
class PlainView implements View {
  private readonly redraw = throttle(1000, () => this.draw());
  private readonly told = new Set<string>();
  private picture = '';
  private status = '';
  private hasFrame = false;

  constructor(private readonly wall: Wall) {}

  frame(): void {
    this.hasFrame = true;
    if (this.wall.isVisible) this.redraw.ask();
  }

  stats(stats: Stats): void {
    this.status = describeStats(stats);
    for (const news of [describeDisplay(this.wall), ...stats.breaths.map(describeBreath)]) {
      if (!this.told.has(news)) console.log(news);
      this.told.add(news);
    }
  }

  log(message: string): void {
    silentView.log(message);
  }

  close(): void {
    this.redraw.cancel();
    if (this.hasFrame && this.wall.isVisible) this.draw();
  }

  private draw(): boolean {
    const picture = this.wall.snapshot().toString();
    if (picture !== this.picture) console.log(`${picture}\n${this.status}\n`);
    this.picture = picture;
    return false;
  }
}
