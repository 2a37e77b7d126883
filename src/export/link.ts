import { type Combination, bitFieldsOf } from './combinations.js';
import { Compressor } from './compressor.js';
import type { Variable } from './levels.js';
import type { RecordedClip } from './record-clip.js';
import { tooLarge } from './record-pass.js';
import { STEP, type Steps, littleEndian, sizeOf, sizeOfStep } from './steps.js';

/** An animation's bytes, laid out as assets/player.h says. */
export interface Image {
  readonly pieces: readonly Uint8Array[];
  readonly size: number;
  /** Offsets into it. */
  readonly firstClip: number;
  readonly setUp: number;
}

export interface Contents {
  readonly variables: readonly Variable[];
  /** The first has the scene's first values. Equal clips are one object. */
  readonly choices: readonly (Combination & { readonly clip: RecordedClip })[];
  readonly setUp: Steps;
  readonly dimming: Uint8Array;
}

const LINK_SIZE = 4;
/** A choice has two links. */
const CHOICE_SIZE = 2 * LINK_SIZE;
const FARTHEST_LINK = 2 ** 24 - 1;
const LOWEST_NUMBER = -(2 ** 31);

export function link({ variables, choices, setUp, dimming }: Contents): Image {
  const clips = [...new Set(choices.map(({ clip }) => clip))];
  const pieces = [...clips.flatMap(({ lead, join }) => [...lead, ...join]), ...setUp];
  const compressor = new Compressor(sizeOf(pieces) + LINK_SIZE);
  const { stored } = compressor;
  const store = (steps: Steps): number => {
    const place = stored.length;
    for (const piece of steps) compressor.add(piece);
    return place;
  };
  const places = new Map(clips.map((clip) => [clip, { start: store(clip.lead), join: store(clip.join) }]));
  if ([...places.values()].some(({ join }) => join > FARTHEST_LINK)) throw tooLarge();
  stored.add([STEP.end]);
  const setUpAt = store(setUp);
  // The player reads four bytes for the two of a replay's distance.
  stored.add([STEP.end, STEP.end]);

  const links = new Uint8Array(CHOICE_SIZE * (choices[choices.length - 1].choice + 2));
  const setLink = (distance: number, offset: number, tag = 0): void =>
    links.set([...littleEndian(offset, 3), tag], links.length - distance);
  const rules = rulesFor(variables);
  setLink(LINK_SIZE, rules.length + links.length);
  setLink(2 * LINK_SIZE, dimming.length + rules.length + links.length, countSteps(dimming));
  for (const { choice, tag, clip } of choices) {
    const { start = 0, join = 0 } = places.get(clip) ?? {};
    setLink(CHOICE_SIZE * (choice + 1) + LINK_SIZE, start, tag);
    setLink(CHOICE_SIZE * (choice + 2), join);
  }
  const firstClip = dimming.length + rules.length + links.length;
  return {
    pieces: [dimming, rules, links, stored.bytes],
    size: firstClip + stored.length,
    firstClip,
    setUp: firstClip + setUpAt,
  };
}

/** Values are numbered from 1. Of a value's rules the last that applies wins, and the first always applies. */
function rulesFor(variables: readonly Variable[]): Uint8Array {
  const rules = bitFieldsOf(variables).flatMap(({ mask, bits }, variable) =>
    variables[variable].levels.flatMap(({ from }, level) => [
      variable + 1,
      ...littleEndian(level === 0 ? LOWEST_NUMBER : from, 4),
      ...littleEndian(~(CHOICE_SIZE * mask), 2),
      ...littleEndian(CHOICE_SIZE * bits[level], 2),
    ]),
  );
  return Uint8Array.from([...rules, 0]);
}

function countSteps(steps: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < steps.length; at += sizeOfStep(steps, at)) count++;
  return count;
}
