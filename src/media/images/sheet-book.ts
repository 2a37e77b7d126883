import { InputError } from '../../base/errors.js';
import { quote, suggest } from '../../base/words.js';
import type { Framebuffer } from '../../graphics/framebuffer.js';
import { Flipbook, type SpriteSheet } from '../flipbook.js';
import type { SheetLayout, Tag } from './decoder.js';

/** The decoded frames of a sheet, as a flipbook of them all. Those of its tags share its pictures. */
export function sheetBook(
  frames: readonly Framebuffer[],
  delays: readonly number[],
  { listed, order, tags }: SheetLayout,
): Flipbook {
  const pick = <T>(items: readonly T[], indexes: readonly number[]): T[] => indexes.map((at) => items[at]);
  const sheet: SpriteSheet = {
    frames: frames.slice(0, listed),
    delays: delays.slice(0, listed),
    tags: [...tags.keys()],
    tagged(name, { plays, frameTime } = {}) {
      const tag = tags.get(name)?.();
      if (!tag) throw new InputError(`The sheet has no tag ${quote(name)}. ${suggest(name, sheet.tags)}`);
      const { cycle, wholePlays, extraFrames } = cycleOf(tag, plays);
      const times = pick(delays, cycle).map((delay) => frameTime ?? delay);
      return new Flipbook(pick(frames, cycle), times, wholePlays, { extraFrames });
    },
  };
  return new Flipbook(pick(frames, order), pick(delays, order), Infinity, { sheet });
}

interface Cycle {
  readonly cycle: readonly number[];
  readonly wholePlays: number;
  readonly extraFrames: number;
}

/** A ping-pong shows the frame at each turn once. A play is there and back, which Aseprite counts as two passes. */
function cycleOf({ frames, isPingPong, passes }: Tag, plays: number | undefined): Cycle {
  if (!isPingPong || frames.length === 1)
    return { cycle: frames, wholePlays: plays ?? passes, extraFrames: 0 };
  const ways = plays === undefined ? passes : 2 * plays;
  if (ways === 1) return { cycle: frames, wholePlays: 1, extraFrames: 0 };
  return {
    cycle: [...frames, ...frames.slice(1, -1).reverse()],
    wholePlays: Math.floor(ways / 2),
    // It ends on the far frame after an odd number of passes, and else back on the first.
    extraFrames: ways % 2 === 1 ? frames.length : 1,
  };
}
