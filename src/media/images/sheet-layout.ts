import { InputError } from '../../base/errors.js';
import { listOf, quote } from '../../base/words.js';
import { type TimelineFrame, timelineOf, titlesOfTags } from './aseprite-names.js';
import type { SheetLayout, Tag } from './decoder.js';
import type { SheetData, SheetFrame } from './sheet-data.js';

const DIRECTIONS = ['forward', 'reverse', 'pingpong', 'pingpong_reverse'];
/** `walk_03.png`: what comes before the last number, and what is left after it but for the extension. */
const NUMBERED = /^(.*\D)?(\d+)(\D*)$/s;
const EXTENSION = /\.[a-z]\w{1,7}$/i;

type Runs = ReadonlyMap<string, readonly number[]>;

/** The order in which a sheet's frames play, and its tags. Frames are counted as the file lists them. */
export function layoutOf(data: SheetData, source: string): SheetLayout {
  const timeline = timelineOf(data);
  return timeline ? asepriteLayoutOf(data, timeline, source) : plainLayoutOf(data, source);
}

function asepriteLayoutOf(
  { pages, frameTags }: SheetData,
  timeline: readonly TimelineFrame[],
  source: string,
): SheetLayout {
  const listed = pages[0].frames.length;
  const merged: (readonly number[])[] = [];
  const order = timeline.map(({ layers }) =>
    layers.length > 1 ? listed + merged.push(layers) - 1 : layers[0],
  );
  const titles = titlesOfTags(frameTags, timeline);
  const isSplit = timeline.some(({ tag }) => tag !== undefined);
  const framesWhere = (test: (frame: TimelineFrame) => boolean): number[] =>
    order.filter((_, at) => test(timeline[at]));
  const tags = new Map<string, () => Tag>();
  // A sheet that is split by tags names them even if it has no list of them.
  const unlisted = [...new Set(timeline.flatMap(({ tag }) => tag ?? []))].map((name) => ({ name }));
  for (const [index, written] of [...frameTags, ...unlisted].entries()) {
    const { name, from, to }: Record<string, unknown> = written;
    if (typeof name !== 'string' || name === '' || tags.has(name)) continue;
    tags.set(name, () => {
      const title = isSplit ? timeline.find(({ tag }) => tag === name)?.title : titles[index];
      if (title === undefined && !isSplit)
        throw new InputError(
          `${source}: the sheet has several sprites, and does not say which has the tag ${quote(name)}. Export it again with Split Tags.`,
        );
      const frames = framesWhere(
        (frame) =>
          frame.title === title &&
          (isSplit ? frame.tag === name : frame.number >= Number(from) && frame.number <= Number(to)),
      );
      if (frames.length === 0) throw badTag(source, name, 'has none of its frames on the sheet');
      return asepriteTag(written, frames, source);
    });
  }
  return { listed, merged, order, tags };
}

function plainLayoutOf(data: SheetData, source: string): SheetLayout {
  const { pages, frameTags, animations } = data;
  const frames = pages.flatMap((page) => page.frames);
  const indexes = new Map(frames.map(({ name }, index) => [name, index]));
  const stated: Runs = new Map(
    [...animations].map(([name, names]) => [name, names.flatMap((each) => indexes.get(each) ?? [])]),
  );
  // An editor lists frames in their order. A packer lists them as they fit on the sheet, each once and untimed.
  const isPacked =
    frameTags.length === 0 &&
    indexes.size === frames.length &&
    frames.every(({ duration }) => duration === undefined);
  const series = isPacked ? seriesOf(frames) : [];
  // The keys of a hash have no order in JSON, so the frame numbers in them count for more than their places.
  const named = data.isAsepriteHash ? seriesOf(frames) : [];
  const timeline = named.length === 1 ? named[0].run : [...frames.keys()];

  const tags = new Map<string, () => Tag>();
  const add = (name: unknown, read: () => Tag): void => {
    if (typeof name === 'string' && name !== '' && !tags.has(name)) tags.set(name, read);
  };
  for (const written of frameTags)
    add(written.name, () => asepriteTag(written, rangeOf(written, timeline, source), source));
  for (const [name, run] of stated) {
    add(name, () => {
      const missing = animations.get(name)?.find((each) => !indexes.has(each));
      if (missing === undefined && run.length > 0) return looping(run);
      const lack = missing === undefined ? 'has no frames' : `needs ${quote(missing)}, which the sheet lacks`;
      throw badTag(source, name, lack);
    });
  }
  for (const { name, run } of series) if (run.length > 1) add(name, () => looping(run));

  const runs = [...(frameTags.length === 0 ? stated.values() : []), ...series.map(({ run }) => run)];
  return { listed: frames.length, merged: [], order: joined([...runs, timeline]), tags };
}

function looping(frames: readonly number[]): Tag {
  return { frames, isPingPong: false, passes: Infinity };
}

/** Runs of frames end to end, each without the frames that an earlier one has. */
function joined(runs: readonly (readonly number[])[]): number[] {
  const seen = new Set<number>();
  return runs.flatMap((run) => {
    const fresh = run.filter((index) => !seen.has(index));
    for (const index of fresh) seen.add(index);
    return fresh;
  });
}

/** Frames whose names differ only in their last number, in its order. Any other frame is a series of one. */
function seriesOf(frames: readonly SheetFrame[]): { name: string; run: number[] }[] {
  const groups = new Map<string, { name: string; members: { index: number; number: number }[] }>();
  frames.forEach(({ name }, index) => {
    const stem = name.replace(EXTENSION, '');
    const [, before = '', digits, after] = NUMBERED.exec(stem) ?? [stem, stem, '0', ''];
    const key = JSON.stringify(/\d/.test(stem) ? [before, after] : [name]);
    const group = groups.get(key) ?? { name: (before + after).replace(/[\s_./()-]+$/, ''), members: [] };
    group.members.push({ index, number: Number(digits) });
    groups.set(key, group);
  });
  return [...groups.values()].map(({ name, members }) => ({
    name,
    run: members.sort((a, b) => a.number - b.number).map(({ index }) => index),
  }));
}

function rangeOf(written: Record<string, unknown>, timeline: readonly number[], source: string): number[] {
  const [from, to] = [written.from, written.to].map(Number);
  if ([from, to].every(Number.isInteger) && from >= 0 && from <= to && to < timeline.length)
    return timeline.slice(from, to + 1);
  const range = `${quote(written.from)} to ${quote(written.to)}`;
  throw badTag(source, written.name, `has frames ${range}, and the sheet has 0 to ${timeline.length - 1}`);
}

function asepriteTag(written: Record<string, unknown>, frames: readonly number[], source: string): Tag {
  const { name, direction = 'forward', repeat = 0 } = written;
  // Aseprite writes `repeat` as a string, and leaves it out for an endless tag.
  const passes = Number(repeat);
  if (typeof direction !== 'string' || !DIRECTIONS.includes(direction))
    throw badTag(source, name, `has the direction ${quote(direction)}, and not ${listOf(DIRECTIONS)}`);
  if (!Number.isInteger(passes) || passes < 0)
    throw badTag(source, name, `repeats ${quote(repeat)} times, which is no whole number`);
  return {
    frames: direction.endsWith('reverse') ? frames.toReversed() : frames,
    isPingPong: direction.startsWith('pingpong'),
    passes: passes || Infinity,
  };
}

function badTag(source: string, name: unknown, problem: string): InputError {
  return new InputError(
    `${source}: the tag ${quote(name)} ${problem}. Export it again, with all its frames.`,
  );
}
