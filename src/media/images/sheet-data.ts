import { decodeText } from '../../base/decode-text.js';
import { fieldsOf, itemsOf, pictureKindOf } from '../../base/json-files.js';
import { firstLineOf } from '../../base/errors.js';
import { MEGABYTE } from '../../base/memory.js';
import type { Point, Rect, Size } from '../../graphics/geometry.js';
import { isPlainObject } from '../../options/fields.js';
import { ImageProblem } from './problem.js';
import { LOTTIE, PISKEL, unread } from './explain.js';
import { overLimit } from './limits.js';

export const MOST_JSON_MEGABYTES = 10;
const FIX = 'Export the sheet again, with JSON Data.';
/** A JSON string, with the colon after it if it is a key. */
const STRING = /"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?/g;

export interface SheetFrame {
  readonly name: string;
  /** Its top left corner on the sheet, and its size when upright. */
  readonly area: Rect;
  /** Whether it lies on the sheet turned a quarter clockwise, to pack tighter. */
  readonly isRotated: boolean;
  /** Where the area goes in the frame, whose blank border may have been trimmed away. */
  readonly offset: Point;
  readonly size: Size;
  /** Aseprite writes one, and texture packers do not. */
  readonly duration: number | undefined;
  /** Further layers, to be drawn over it in this order. */
  readonly above?: readonly SheetFrame[];
}

/** One picture, and the frames on it. */
export interface SheetPage {
  /** Its path, as the exporting machine knew it. */
  readonly image: string | undefined;
  readonly frames: readonly SheetFrame[];
}

export interface SheetData {
  readonly pages: readonly SheetPage[];
  readonly isAseprite: boolean;
  /** Aseprite's layers, if it lists them. */
  readonly layerNames: readonly string[] | undefined;
  /** Whether it is Aseprite's hash, whose keys another program may have sorted as text. */
  readonly isAsepriteHash: boolean;
  /** Aseprite's tags, as written. Each is checked only when it is played. */
  readonly frameTags: readonly Record<string, unknown>[];
  /** Pixi's animations: the names of the frames of each. */
  readonly animations: ReadonlyMap<string, readonly string[]>;
  /** The other JSON files of a Pixi multipack. */
  readonly related: readonly string[];
}

/** Reads the JSON of a sprite sheet: Aseprite's or TexturePacker's hash or array, or Phaser's multiatlas. */
export function parseSheetData(bytes: Buffer, name: string): SheetData {
  if (bytes.length > MOST_JSON_MEGABYTES * MEGABYTE)
    throw overLimit('the JSON', MOST_JSON_MEGABYTES, 'MB', 'Export fewer frames.');
  const json = parseJson(decodeText(bytes, name, { asciiOnly: true }));
  const kind = pictureKindOf(json);
  if (kind === 'lottie') throw new ImageProblem(unread(LOTTIE));
  if (kind === 'piskel') throw new ImageProblem(unread(PISKEL));
  const { frames, textures, animations, meta } = fieldsOf(json);
  const { app, image, frameTags, layers, related_multi_packs: related } = fieldsOf(meta);
  const isMultiatlas = Array.isArray(textures) && itemsOf(frames).length === 0;
  const pages = (isMultiatlas ? textures : [{ image, frames }])
    .map(pageOf)
    .filter((page) => page.frames.length > 0);
  if (pages.length === 0) throw new ImageProblem(`this JSON lists no frames of a sprite sheet. ${FIX}`);
  const isAseprite = frameTags !== undefined || /aseprite/.test(String(app));
  return {
    pages,
    isAseprite,
    layerNames: Array.isArray(layers) ? stringsOf(layers.map((layer) => fieldsOf(layer).name)) : undefined,
    isAsepriteHash: isAseprite && isPlainObject(frames),
    frameTags: itemsOf(frameTags).map(fieldsOf),
    animations: new Map(Object.entries(fieldsOf(animations)).map(([key, names]) => [key, stringsOf(names)])),
    related: stringsOf(related),
  };
}

/**
 * Aseprite gives all frames of a hash one name if its file name format lacks `{frame}`, and `JSON.parse` would
 * keep only the last. So keys are numbered for parsing, and such a hash comes back as an array.
 */
function parseJson(text: string): unknown {
  try {
    JSON.parse(text);
  } catch (cause) {
    throw new ImageProblem(`this is not valid JSON (${firstLineOf(cause)}). ${FIX}`);
  }
  const numbered = text.replace(STRING, (whole, key: string, colon: string | undefined, at: number) =>
    colon ? `"${at}:${key}":` : whole,
  );
  const unnumbered = (key: string): string => key.slice(key.indexOf(':') + 1);
  return JSON.parse(numbered, (key, value: unknown) => {
    if (!isPlainObject(value)) return value;
    const entries = Object.entries(value).map(([name, item]) => [unnumbered(name), item] as const);
    const fields = Object.fromEntries(entries);
    if (unnumbered(key) !== 'frames' || Object.keys(fields).length === entries.length) return fields;
    return entries.map(([filename, frame]) => ({ ...fieldsOf(frame), filename }));
  });
}

function stringsOf(value: unknown): string[] {
  return itemsOf(value).filter((item) => typeof item === 'string');
}

function pageOf(written: unknown): SheetPage {
  const { image, frames } = fieldsOf(written);
  const named = Array.isArray(frames)
    ? frames.map((frame: unknown) => [fieldsOf(frame).filename, frame] as const)
    : Object.entries(fieldsOf(frames));
  return {
    image: typeof image === 'string' ? image : undefined,
    frames: named.map(([name, frame], index) => frameOf(frame, typeof name === 'string' ? name : '', index)),
  };
}

function frameOf(written: unknown, name: string, index: number): SheetFrame {
  const { frame, spriteSourceSize, sourceSize = frame, rotated, duration } = fieldsOf(written);
  const whole = (value: unknown, what: string, least = 0): number => {
    if (typeof value === 'number' && Number.isInteger(value) && value >= least) return value;
    throw new ImageProblem(`frame ${index} needs a whole number from ${least} up for its ${what}. ${FIX}`);
  };
  const [area, trimmed, source] = [frame, spriteSourceSize, sourceSize].map(fieldsOf);
  return {
    name,
    area: [whole(area.x, 'x'), whole(area.y, 'y'), whole(area.w, 'w'), whole(area.h, 'h')],
    isRotated: rotated === true,
    offset: [whole(trimmed.x ?? 0, 'trimmed x'), whole(trimmed.y ?? 0, 'trimmed y')],
    size: { width: whole(source.w, 'source width', 1), height: whole(source.h, 'source height', 1) },
    duration: duration === undefined ? undefined : whole(duration, 'duration', 1),
  };
}
