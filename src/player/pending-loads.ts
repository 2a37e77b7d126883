/** The work that effects have announced with `stage.loadAhead`, and that is not done yet. */
export class PendingLoads {
  private readonly loads = new Set<Promise<unknown>>();

  /** `onSettled` is called after each load, whether it succeeded or not. */
  constructor(private readonly onSettled: () => void) {}

  get isEmpty(): boolean {
    return this.loads.size === 0;
  }

  add(work: Promise<unknown>): void {
    const settle = (): void => {
      this.loads.delete(load);
      this.onSettled();
    };
    const load = work.then(settle, settle);
    this.loads.add(load);
  }

  /** Waits for the loads that are pending now. Gives `undefined` if there are none. */
  wait(): Promise<unknown> | undefined {
    return this.isEmpty ? undefined : Promise.all(this.loads);
  }
}
