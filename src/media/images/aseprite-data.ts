import { firstLineOf } from '../../base/errors.js';
import type { Point, Rect, Size } from '../../graphics/geometry.js';
import { isPlainObject } from '../../options/fields.js';
import { ImageProblem } from './decoder.js';
import { overLimit } from './limits.js';

const MOST_MEGABYTES = 10;
/** For tools that write the same layout with no timings. */
const USUAL_DURATION = 100;
const FIX = 'Export the sheet again, with JSON Data.';

export interface SheetFrame {
  /** Where it is on the sheet. */
  readonly area: Rect;
  /** Where that goes in the frame, whose blank border may have been trimmed away. */
  readonly offset: Point;
  readonly size: Size;
  readonly duration: number;
}

export interface SheetData {
  /** The sheet's path, as the exporting machine knew it. */
  readonly image: string | undefined;
  readonly frames: readonly SheetFrame[];
}

/** Reads the JSON that Aseprite exports beside a sheet, with its frames as a hash or as an array. */
export function parseSheetData(bytes: Buffer): SheetData {
  if (bytes.length > MOST_MEGABYTES * 2 ** 20)
    throw overLimit('the JSON', MOST_MEGABYTES, 'MB', 'Export fewer frames.');
  const { frames, meta } = fieldsOf(parseJson(bytes));
  const listed: unknown[] = Array.isArray(frames) ? frames : Object.values(fieldsOf(frames));
  if (listed.length === 0) throw new ImageProblem(`this JSON lists no frames of a sprite sheet. ${FIX}`);
  const { image } = fieldsOf(meta);
  return { image: typeof image === 'string' ? image : undefined, frames: listed.map(frameOf) };
}

function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    throw new ImageProblem(`this is not valid JSON (${firstLineOf(cause)}). ${FIX}`);
  }
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return isPlainObject(value) ? value : {};
}

function frameOf(written: unknown, index: number): SheetFrame {
  const {
    frame,
    spriteSourceSize,
    sourceSize = frame,
    rotated,
    duration = USUAL_DURATION,
  } = fieldsOf(written);
  if (rotated === true) {
    throw new ImageProblem(`frame ${index} is rotated on the sheet. Export it again without rotation.`);
  }
  const whole = (value: unknown, name: string, least = 0): number => {
    if (typeof value === 'number' && Number.isInteger(value) && value >= least) return value;
    throw new ImageProblem(`frame ${index} needs a whole number from ${least} up for its ${name}. ${FIX}`);
  };
  const [area, trimmed, source] = [frame, spriteSourceSize, sourceSize].map(fieldsOf);
  return {
    area: [whole(area.x, 'x'), whole(area.y, 'y'), whole(area.w, 'w'), whole(area.h, 'h')],
    offset: [whole(trimmed.x ?? 0, 'trimmed x'), whole(trimmed.y ?? 0, 'trimmed y')],
    size: { width: whole(source.w, 'source width', 1), height: whole(source.h, 'source height', 1) },
    duration: whole(duration, 'duration', 1),
  };
}
