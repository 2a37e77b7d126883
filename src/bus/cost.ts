/** What a transfer costs on one bus. */
export interface CostModel {
  /** The clock, in Hz. */
  readonly speed: number;
  /** Idle time after each transfer, in µs. */
  readonly gap: number;
  /** The most bytes that one transfer may carry after the address; `Infinity` for no limit. */
  readonly maxWrite: number;
}

export const DEFAULT_COST: CostModel = { speed: 400_000, gap: 50, maxWrite: Infinity };

/** Microseconds for `bytes` bytes after the address: nine clocks a byte, and one each for START and STOP. */
export function transferTime(bytes: number, cost: CostModel): number {
  return transfersTime(1, bytes, cost);
}

/** Microseconds for several transfers, with `bytes` bytes in total. */
export function transfersTime(transfers: number, bytes: number, { speed, gap }: CostModel): number {
  return ((9 * bytes + 11 * transfers) * 1e6) / speed + transfers * gap;
}

export function byteTime({ speed }: CostModel): number {
  return 9e6 / speed;
}

export function writesTime(writes: readonly Uint8Array[], cost: CostModel, from = 0): number {
  let bytes = 0;
  for (let index = from; index < writes.length; index++) bytes += writes[index].length;
  return transfersTime(writes.length - from, bytes, cost);
}
