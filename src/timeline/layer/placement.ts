import { InputError } from '../../base/errors.js';
import { findName, quote, suggest } from '../../base/words.js';
import { type Point, type Rect, isSameRect, wholeOf } from '../../graphics/geometry.js';
import type { Surface } from '../../graphics/part.js';
import type { LayerStage } from '../effect/stage.js';
import { PartPainter } from './part-painter.js';

/** Where a layer is in its parent, and what its effect sees. */
export interface Placement extends Surface {
  /** The parent's pixels that it may paint, unless it simply has them all. */
  readonly region: Rect | undefined;
  /** Where its picture's top left corner is on the display. It has none on a strip. */
  readonly origin: Point | undefined;
  /** Present where its picture does not simply cover `region`. */
  readonly painter?: PartPainter;
}

/** Works out what a layer's `region` means inside its parent. */
export function placementOf(region: Rect | string | undefined, parent: LayerStage): Placement {
  if (typeof region !== 'string') return placeRect(region, parent);
  const { parts } = parent.context.display;
  const names = [...parts.keys()];
  const part = parts.get(region) ?? parts.get(findName(region, names) ?? region);
  if (!part) {
    const fix =
      names.length > 0
        ? suggest(region, names)
        : 'Name it under "regions" in a display file, or give [x, y, width, height].';
    throw new InputError(`The display has no region ${quote(region)}. ${fix}`);
  }
  const { origin } = parent;
  if (!origin)
    throw new InputError(
      `The region ${quote(region)} is named inside a layer on a strip. Move its layer out, or give [x, y, width, height].`,
    );
  const [x, y, width, height] = part.rect;
  const rect: Rect = [x - origin[0], y - origin[1], width, height];
  if (part.links) return { ...part, region: rect, painter: new PartPainter(part, parent, origin) };
  const placed = placeRect(rect, parent);
  return { ...placed, digits: part.digits ?? placed.digits };
}

/** A ring and digits pass only to a layer that has all of its parent. */
function placeRect(region: Rect | undefined, parent: LayerStage): Placement {
  const [x, y, width, height] = region ?? wholeOf(parent);
  return {
    region,
    width,
    height,
    origin: parent.origin && [parent.origin[0] + x, parent.origin[1] + y],
    ring: parent.ring && x === 0 && width === parent.width,
    digits: !region || isSameRect(region, wholeOf(parent)) ? parent.digits : undefined,
  };
}
