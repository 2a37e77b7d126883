import type { Wall } from '../../src/display/wall.js';
import type { Stats } from '../../src/index.js';

/** Where `play` shows what is going on. It draws soon after a frame, and at most once in `interval` ms. */
export abstract class View {
  private timer: NodeJS.Timeout | undefined;
  private drawnAt = -Infinity;
  private hasFrame = false;
  private isClosed = false;

  constructor(
    protected readonly wall: Wall,
    private readonly interval: number,
  ) {}

  abstract stats(stats: Stats): void;
  protected abstract draw(): void;

  frame(): void {
    this.hasFrame = true;
    if (this.wall.isVisible) this.drawSoon();
  }

  close(): void {
    if (this.hasFrame) this.draw();
    clearTimeout(this.timer);
    this.isClosed = true;
  }

  protected drawSoon(): void {
    const drawNow = (): void => {
      this.timer = undefined;
      this.drawnAt = performance.now();
      this.draw();
    };
    if (this.isClosed) return;
    this.timer ??= setTimeout(drawNow, Math.max(0, this.drawnAt + this.interval - performance.now()));
  }
}
