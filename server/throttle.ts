import type { Allowance } from './allowance.js';

/** Runs an action at once while its allowance lasts, and after that once for all calls that had to wait. */
export class Throttle {
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly allowance: Allowance,
    private readonly action: () => unknown,
  ) {}

  async call(): Promise<void> {
    if (this.timer) return;
    if (this.allowance.take()) return void (await this.action());
    this.timer = setTimeout(() => {
      this.cancel();
      void this.call();
    }, this.allowance.wait + 1);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
