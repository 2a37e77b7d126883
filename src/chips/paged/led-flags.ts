import type { ChipPort, LedFault } from '../chip.js';

export async function readRange({ read }: ChipPort, first: number, length: number): Promise<number[]> {
  const bytes: number[] = [];
  while (bytes.length < length) bytes.push(await read(first + bytes.length));
  return bytes;
}

/** The LEDs whose flag is set, given the number of each one's bit. */
export function faultsAmong(
  fault: LedFault['fault'],
  bits: Iterable<number>,
  flags: readonly number[],
): LedFault[] {
  return [...bits].flatMap((bit, led) => (flags[bit >> 3] & (1 << (bit & 7)) ? { fault, led } : []));
}
