/**
 * Keeps swaps and seeks in the order of their calls, though scenes load side by side and finish in any order. A
 * swap shows unless a later one already has, so one that fails or hangs holds up no other.
 */
export class SwapOrder {
  private asked = 0;
  private shown = 0;
  private loading: number[] = [];
  /** Seeks that wait for the swaps up to a number, oldest first. */
  private readonly waiting: { readonly after: number; readonly seek: () => void }[] = [];

  get isLoading(): boolean {
    return this.loading.length > 0;
  }

  /** When `load` is done, calls `finish` with the scene and with whether it should still be shown. */
  async swap<Scene>(load: Promise<Scene>, finish: (scene: Scene, isWanted: boolean) => void): Promise<void> {
    this.asked++;
    const number = this.asked;
    this.loading.push(number);
    try {
      const scene = await load;
      this.shown = Math.max(this.shown, number);
      finish(scene, number === this.shown);
    } finally {
      this.loading = this.loading.filter((other) => other !== number && other > this.shown);
      this.catchUp();
    }
  }

  /** Runs `seek` when the swaps that are loading now have shown or failed, unless a later one has shown by then. */
  afterSwaps(seek: () => void): void {
    this.waiting.push({ after: this.asked, seek });
  }

  private catchUp(): void {
    const { waiting } = this;
    while (waiting.length > 0 && !this.loading.some((number) => number <= waiting[0].after)) {
      const [{ after, seek }] = waiting.splice(0, 1);
      if (this.shown <= after) seek();
    }
  }
}
