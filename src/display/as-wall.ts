import { InputError, at } from '../base/errors.js';
import { hex } from '../base/words.js';
import type { Rect } from '../graphics/geometry.js';
import { boxOf, circle } from '../graphics/outline.js';
import type { Fields, ValueOf } from '../options/fields.js';
import { originOf } from '../options/written.js';
import { isSenseHat } from './boards/sense-hat-tile.js';
import {
  type AnyTileOptions,
  type DisplayOptions,
  type WallOptions,
  displayFields,
  runtimeFields,
  tileFields,
} from './options.js';
import type { Light } from './panel/lights.js';
import { layOutChip } from './tile-layout.js';
import { regionOf } from './wiring.js';

/** The same display with each of its tiles listed: a lone one too, and those that a grid stands for. */
export function asWall(options: DisplayOptions): WallOptions {
  const isShared = (key: string): boolean => key in displayFields || key in runtimeFields;
  if ('tiles' in options) {
    const tiles = runtimeFields.tiles.check(options.tiles, 'display tiles');
    return { ...options, tiles: tiles?.flatMap((tile) => tilesOf(tile, {})) ?? [{ chip: 'tm2673' }] };
  }
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const tile = Object.fromEntries(given.filter(([key]) => !isShared(key)));
  const named = ['board', 'output', 'send'].some((key) => key in tile) ? tile : { chip: 'tm2673', ...tile };
  return {
    ...Object.fromEntries(given.filter(([key]) => isShared(key))),
    tiles: tilesOf(named as AnyTileOptions, displayFields),
  };
}

function tilesOf(tile: AnyTileOptions, beside: Fields): AnyTileOptions[] {
  if (!('grid' in tile) || tile.grid === undefined) return [tile];
  return at(originOf(tile), () => {
    // Its own layout refuses the grid.
    if (isSenseHat(tile)) return [tile];
    const {
      name,
      addresses,
      wiring,
      lights,
      address: given,
    } = layOutChip({ ...tile, x: 0, y: 0 }, true, beside);
    const {
      columns,
      rows,
      by,
      serpentine,
      buses = [tile.bus],
    } = tileFields.grid.kind.check(tile.grid, 'grid') as Grid;
    const [left, top, width, height] = lights ? extentOf(lights) : regionOf(wiring);
    const perBus = Math.ceil((columns * rows) / buses.length);
    const ascending = addresses.toSorted((a, b) => a - b);
    const free = ascending.slice(ascending.indexOf(given ?? addresses[0]));
    // On the emulator, a wall can be tried before its buses are chosen.
    const floats = buses[0] === undefined && given === undefined;
    if (!floats && perBus > free.length) {
      throw new InputError(
        `The grid puts ${perBus} tiles on a bus, but from ${hex(free[0])} on, a ${name} has room for ${free.length}. List more buses in it.`,
      );
    }
    const length = by === 'rows' ? columns : rows;
    return Array.from({ length: columns * rows }, (_, index) => {
      const line = Math.floor(index / length);
      const along = serpentine && line % 2 === 1 ? length - 1 - (index % length) : index % length;
      const [column, row] = by === 'rows' ? [along, line] : [line, along];
      return {
        ...tile,
        ...('sync' in tile && tile.sync === 'master' && index > 0 && { sync: 'follower' }),
        grid: undefined,
        x: (tile.x ?? 0) + column * (left + width),
        y: (tile.y ?? 0) + row * (top + height),
        bus: buses[Math.floor(index / perBus)],
        address: floats ? undefined : free[index % perBus],
      } as AnyTileOptions;
    });
  });
}

/** A tile of lights is taken to have the same margin on its far side as on its near side. */
function extentOf(lights: readonly Light[]): Rect {
  const [left, top, width, height] = boxOf(
    lights.flatMap(({ outlines, center }) => outlines ?? circle(center, 0.5)),
  );
  return [0, 0, Math.ceil(width + 2 * Math.max(0, left)), Math.ceil(height + 2 * Math.max(0, top))];
}

type Grid = NonNullable<ValueOf<typeof tileFields.grid>>;
