/** A slot that an item could have, and the cost of that. */
export interface Choice {
  readonly slot: number;
  readonly cost: number;
}

/** The cheapest known way to free a slot: `item` moves into it, by `choice`. */
interface Path {
  readonly item: number;
  readonly choice: Choice;
  readonly length: number;
}

/**
 * Gives each item a slot of its own at the least total cost, or `undefined` if there are too few. It is the Hungarian
 * method by shortest augmenting paths, on lists of choices, since a full matrix for 2,000 lights would take seconds.
 */
export function assign(choicesOf: readonly (readonly Choice[])[]): number[] | undefined {
  const chosen: Choice[] = [];
  const holders = new Map<number, number>();
  /** The dual variables: what taking a slot costs the others. */
  const prices = new Map<number, number>();
  const priced = ({ slot, cost }: Choice): number => cost + (prices.get(slot) ?? 0);

  for (let newcomer = 0; newcomer < choicesOf.length; newcomer++) {
    // Dijkstra's search, from the new item to the nearest free slot.
    const [open, closed] = [new Map<number, Path>(), new Map<number, Path>()];
    let path: Path | undefined;
    for (let item: number | undefined = newcomer; item !== undefined; item = holders.get(path.choice.slot)) {
      const before = path ? path.length - priced(chosen[item]) : 0;
      for (const choice of choicesOf[item]) {
        const length = before + priced(choice);
        if (!closed.has(choice.slot) && length < (open.get(choice.slot)?.length ?? Infinity))
          open.set(choice.slot, { item, choice, length });
      }
      path = shortestOf(open.values());
      if (!path) return undefined;
      open.delete(path.choice.slot);
      closed.set(path.choice.slot, path);
    }
    const total = path?.length ?? 0;
    for (const [slot, { length }] of closed) prices.set(slot, (prices.get(slot) ?? 0) + total - length);
    while (path) {
      const { item, choice }: Path = path;
      path = item === newcomer ? undefined : closed.get(chosen[item].slot);
      chosen[item] = choice;
      holders.set(choice.slot, item);
    }
  }
  return chosen.map(({ slot }) => slot);
}

function shortestOf(paths: Iterable<Path>): Path | undefined {
  let shortest: Path | undefined;
  for (const path of paths) if (!shortest || path.length < shortest.length) shortest = path;
  return shortest;
}
