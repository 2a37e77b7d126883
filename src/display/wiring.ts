import { InputError } from '../base/errors.js';
import type { LedGrid } from '../chips/chip.js';
import type { Point, Rect } from '../graphics/geometry.js';
import type { Values } from '../options/fields.js';
import { CHANNEL_NAMES, MONO } from './channels.js';
import type { MappedLed } from './mapped-led.js';
import type { tileFields } from './options.js';
import type { Lens } from './panel/panel.js';

/** `chip` names the tile in errors. */
export type WiredTile = Omit<
  Values<typeof tileFields>,
  'chip' | 'bus' | 'address' | 'grid' | 'map' | 'lights'
> & {
  readonly chip: string;
  readonly map?: readonly (Point | MappedLed)[];
};

/** Where an LED is on the display, and what it shows: 0 to 2 for red, green and blue, or `MONO`. */
export interface Led extends Pick<MappedLed, 'name' | 'tint'> {
  readonly x: number;
  readonly y: number;
  readonly channel: number;
}

/** One entry for each LED of the chip, row by row; `undefined` for those not used. */
export type Wiring = readonly (Led | undefined)[];

export function wire(chip: LedGrid, tile: WiredTile): Wiring {
  const leds = tile.map ? fromMap(chip, tile, tile.map) : fromGrid(chip, tile);
  const [left, top, width, height] = regionOf(leds);
  return leds.map((led) => led && mount(led, left + width, top + height, tile));
}

/** The wiring of a chip's lights, once they have their pixels. */
export function wireLights(
  { columns, rows }: LedGrid,
  lenses: readonly Pick<Lens, 'pixel' | 'light'>[],
): Wiring {
  const leds = new Array<Led | undefined>(columns * rows).fill(undefined);
  for (const { pixel, light } of lenses) {
    const [x, y] = pixel;
    for (const { led, channel } of light?.leds ?? []) leds[led] = { x, y, channel, tint: light?.tint };
  }
  return leds;
}

/** The smallest rectangle that holds all LEDs. */
export function regionOf(wiring: Wiring): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const led of wiring) {
    if (!led) continue;
    left = Math.min(left, led.x);
    top = Math.min(top, led.y);
    right = Math.max(right, led.x + 1);
    bottom = Math.max(bottom, led.y + 1);
  }
  return [left, top, right - left, bottom - top];
}

function fromGrid({ columns, rows }: LedGrid, { chip, rgb, width, serpentine }: WiredTile): Wiring {
  const pixelColumns = rgb?.by === 'outputs' ? Math.floor(columns / 3) : columns;
  const pixelRows = rgb?.by === 'rows' ? Math.floor(rows / 3) : rows;
  if (pixelRows === 0) {
    throw new InputError(
      `RGB by rows needs three scan lines, and this ${chip} has ${rows}. Set rgb to { by: outputs }.`,
    );
  }
  const rowLength = width ?? pixelColumns;
  return Array.from({ length: columns * rows }, (_, led) => {
    let column = led % columns;
    let row = Math.floor(led / columns);
    const channel = rgb ? 'rgb'.indexOf(rgb.order[(rgb.by === 'rows' ? row : column) % 3]) : MONO;
    if (rgb?.by === 'rows') row = Math.floor(row / 3);
    if (rgb?.by === 'outputs') column = Math.floor(column / 3);
    if (column >= pixelColumns || row >= pixelRows) return undefined;
    const pixel = row * pixelColumns + column;
    const y = Math.floor(pixel / rowLength);
    const x = pixel % rowLength;
    return { x: serpentine && y % 2 === 1 ? rowLength - 1 - x : x, y, channel };
  });
}

function fromMap({ columns, rows }: LedGrid, tile: WiredTile, map: NonNullable<WiredTile['map']>): Wiring {
  if (tile.rgb || tile.serpentine || tile.width) {
    throw new InputError('A map places each LED itself, colour included. Remove rgb, width and serpentine.');
  }
  const leds = new Array<Led | undefined>(columns * rows).fill(undefined);
  map.forEach((entry, place) => {
    const { led = place, x, y, color, name, tint } = 'x' in entry ? entry : { x: entry[0], y: entry[1] };
    if (led >= leds.length) {
      throw new InputError(
        `The map names LED ${led}, but this ${tile.chip} has LEDs 0 to ${leds.length - 1}.`,
      );
    }
    if (leds[led]) throw new InputError(`The map names LED ${led} twice. Remove one.`);
    leds[led] = { x, y, channel: color ? CHANNEL_NAMES.indexOf(color) : MONO, name, tint };
  });
  return leds;
}

function mount({ x, y, ...rest }: Led, width: number, height: number, tile: WiredTile): Led {
  for (let turned = 0; turned < tile.rotate; turned += 90)
    [x, y, width, height] = [height - 1 - y, x, height, width];
  return {
    x: tile.x + (tile.flipX ? width - 1 - x : x),
    y: tile.y + (tile.flipY ? height - 1 - y : y),
    ...rest,
  };
}
