/** Runs commands in the order of the calls, each once the one before has settled. None starts before `run` returns. */
export class CommandQueue<Tag = never> {
  private last: Promise<unknown> = Promise.resolve();
  private readonly tags: (Tag | undefined)[] = [];

  /** The tags of the commands that have not settled, oldest first. */
  get pending(): readonly (Tag | undefined)[] {
    return this.tags;
  }

  run<T>(command: () => T | Promise<T>, tag?: Tag): Promise<T> {
    this.tags.push(tag);
    const result = this.last.then(command).finally(() => this.tags.shift());
    this.last = result.catch(() => undefined);
    return result;
  }
}
