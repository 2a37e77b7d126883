import type { SheetData, SheetFrame } from './sheet-data.js';

// Aseprite numbers a tag's frames as they are in the editor, even if the sheet leaves out empty frames, is split by
// tags or layers, or holds several sprites. The names of the frames tell what has happened.

/** Its usual name for a frame: `title (layer) #tag 3.aseprite`, where only the title is always there. */
const NAME = /^(?<title>.*?)(?: \((?<layer>[^()]*)\))?(?: #(?<tag>.*?))?(?: (?<number>0|[1-9]\d*))?\.\w+$/s;

/** One frame of a sprite's timeline. */
export interface TimelineFrame {
  readonly title: string;
  /** Set where the sheet is split by tags. */
  readonly tag: string | undefined;
  readonly number: number;
  /** Its frames on the sheet, counted as the file lists them: one, or one for each layer from the bottom up. */
  readonly layers: readonly number[];
}

/** The frames of the sheet's timelines in their order, if it is Aseprite's and all its frames have such names. */
export function timelineOf({ isAseprite, pages, layerNames }: SheetData): TimelineFrame[] | undefined {
  const runs = new Map<string, Map<number, TimelineFrame & { layers: number[] }>>();
  const seen = new Set<string>();
  const frames: readonly SheetFrame[] = isAseprite && pages.length === 1 ? pages[0].frames : [];
  for (const [index, { name }] of frames.entries()) {
    const parts: Partial<Record<string, string>> | undefined = NAME.exec(name)?.groups;
    if (!parts || seen.has(name)) return undefined;
    seen.add(name);
    const { layer, tag } = parts;
    // A copy of a file is often named `hero (2)`.
    const isLayer = layer === undefined || (layerNames?.includes(layer) ?? !/^\d+$/.test(layer));
    const title = isLayer ? (parts.title ?? '') : `${parts.title} (${layer})`;
    const number = Number(parts.number ?? 0);
    const key = JSON.stringify([title, tag]);
    const run = runs.get(key) ?? new Map<number, TimelineFrame & { layers: number[] }>();
    const frame = run.get(number) ?? { title, tag, number, layers: [] };
    frame.layers.push(index);
    runs.set(key, run.set(number, frame));
  }
  const timeline = [...runs.values()].flatMap((run) => [...run.values()].sort((a, b) => a.number - b.number));
  // Names of another format, such as `walk_01.png`, would each pass for a sprite of one frame.
  const isUsual = timeline.some(
    ({ tag, number, layers }) => tag !== undefined || number > 0 || layers.length > 1,
  );
  return isUsual ? timeline : undefined;
}

/**
 * The sprite that each tag belongs to, or `undefined` where that cannot be told. The file lists the tags sprite by
 * sprite, each sprite's in the order of their first frames, and may have the title in their names.
 */
export function titlesOfTags(
  tags: readonly Record<string, unknown>[],
  timeline: readonly TimelineFrame[],
): (string | undefined)[] {
  const titles = [...new Set(timeline.map(({ title }) => title))];
  if (titles.length === 1) return tags.map(() => titles[0]);
  let sprite = 0;
  const sprites = tags.map(({ from, to }, at) => {
    const last = at > 0 ? tags[at - 1] : { from: -1 };
    const isInside = Number(from) === Number(last.from) && Number(to) < Number(last.to);
    if (Number(from) <= Number(last.from) && !isInside) sprite++;
    return sprite;
  });
  const longestFirst = titles.toSorted((a, b) => b.length - a.length);
  const named = tags.map(({ name }) => longestFirst.find((title) => String(name).includes(title)));
  if (!named.includes(undefined)) return named;
  return sprites.map((each) => (sprite === titles.length - 1 ? titles[each] : undefined));
}
