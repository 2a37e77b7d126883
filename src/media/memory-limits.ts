import { MEGABYTE, memoryLimit } from '../base/memory.js';

/** Limits are stated for a board with this many MB. They grow in step with more memory, and never shrink. */
const BOARD_MEGABYTES = 512;

/** An amount that costs memory, and the most of it that a board with 512 MB takes. */
export type Demand = readonly [amount: number, boardLimit: number, unit: string];

/** What a pixel of a `Framebuffer` takes, and what the object around its pixels takes. */
const PIXEL_BYTES = 16;
const PICTURE_BYTES = 400;

export function bytesOfPictures(pictures: number, pixels: number): number {
  return pictures * PICTURE_BYTES + pixels * PIXEL_BYTES;
}

export function grownLimit(boardLimit: number): number {
  return (boardLimit * Math.max(BOARD_MEGABYTES, memoryLimit() / MEGABYTE)) / BOARD_MEGABYTES;
}

/** Says which demand is furthest over its limit, and how much memory would do. `undefined` if all are met. */
export function shortage(what: string, demands: readonly Demand[], fix: string): string | undefined {
  const [amount, boardLimit, unit] = demands.reduce((worst, each) =>
    each[0] / each[1] > worst[0] / worst[1] ? each : worst,
  );
  const limit = grownLimit(boardLimit);
  if (amount <= limit) return undefined;
  const spell = (number: number): string => number.toLocaleString('en');
  const needed = Math.ceil((BOARD_MEGABYTES * amount) / boardLimit);
  return (
    `${what} is over the limit of ${spell(Math.floor(limit))} ${unit}: it needs at least ${spell(needed)} MB of memory, ` +
    `and this process has ${spell(Math.floor(memoryLimit() / MEGABYTE))} MB. ${fix}`
  );
}
