import { InputError, at } from '../base/errors.js';
import { type Point, type Size, union } from '../graphics/geometry.js';
import type { Part, Surface } from '../graphics/part.js';
import { type Fields, type Values, checkFields, isPlainObject } from '../options/fields.js';
import { refuse } from '../options/option.js';
import { originOf } from '../options/written.js';
import { asWall } from './as-wall.js';
import { isSenseHat, layOutSenseHat, refuseSecondSenseHat } from './boards/sense-hat-tile.js';
import { refuseBrokenSync, refuseOverlaps, refuseTooFast } from './conflicts.js';
import { namedParts } from './named-parts.js';
import { type AnyTileOptions, type DisplayOptions, displayFields, runtimeFields } from './options.js';
import { type Panel, panelOf, ringPanel } from './panel/panel.js';
import { placeChips } from './place-chips.js';
import {
  type ChipLayout,
  type TileLayout,
  type UnplacedChip,
  isChip,
  layOutChip,
  layOutHost,
  layOutOutput,
} from './tile-layout.js';
import { MONO } from './channels.js';
import { regionOf, wireLights } from './wiring.js';

const MOST_TILES = 256;
const sharedFields = { ...displayFields, ...runtimeFields };

type GivenSettings = Values<typeof sharedFields>;
type BusSettings = Omit<GivenSettings['buses'][number], 'bus'> & { readonly bus: number };

export type DisplaySettings = Omit<GivenSettings, 'buses'> & { readonly buses: readonly BusSettings[] };

/** A display's options, checked one by one and against each other. Nothing has been opened. */
export interface Layout extends Surface {
  readonly color: boolean;
  readonly tiles: readonly TileLayout[];
  readonly settings: DisplaySettings;
  /** Present unless all its LEDs are on the grid of its pixels. */
  readonly panel: Panel | undefined;
  /** What a layer's `region` can name. */
  readonly parts: ReadonlyMap<string, Part>;
}

export function checkDisplay(options: DisplayOptions): DisplayOptions {
  if (isPlainObject(options)) return options;
  return refuse('The options of a display', "an object such as { chip: 'tm2673' }", options);
}

export function layOut(options: DisplayOptions): Layout {
  const wall = asWall(checkDisplay(options));
  const given = checkFields(sharedFields, wall, 'display');
  if (wall.tiles.length > MOST_TILES) {
    throw new InputError(`A display has at most ${MOST_TILES} tiles. Split it.`, {
      where: originOf(options),
    });
  }
  const unwired = layOutTiles(wall.tiles, given, 'tiles' in options ? {} : sharedFields);
  const { tiles, panel: lights } = at(originOf(options), () => withPanel(unwired, given.pitch));
  const settings = { ...given, buses: numberBuses(tiles.filter(isChip), given) };
  const [left, top, width, height] = tiles.map(({ wiring }) => regionOf(wiring)).reduce(union);
  const size = { width: left + width, height: top + height };
  const panel = settings.ring ? at(originOf(options), () => ringOf(size, lights)) : lights;
  refuseOverlaps(tiles, size);
  refuseBrokenSync(tiles.filter(isChip));
  checkClocks(tiles.filter(isChip), settings);
  const color = tiles.some(({ wiring }) => wiring.some((led) => led && led.channel !== MONO));
  const parts = namedParts(tiles, panel, settings.regions);
  return { ...size, ring: panel?.ring ?? false, digits: panel?.digits, color, tiles, settings, panel, parts };
}

/** Lays out the lights of all tiles together, and wires their LEDs. */
function withPanel(
  tiles: readonly TileLayout[],
  pitch: number | undefined,
): { tiles: readonly TileLayout[]; panel?: Panel } {
  const lights = tiles.flatMap((tile) => (isChip(tile) && tile.lights) || []);
  if (lights.length === 0) return { tiles };
  const leds = tiles.flatMap(({ wiring }) => wiring.filter((led) => led !== undefined));
  const matrix = new Map(leds.map(({ x, y }): [string, Point] => [`${x},${y}`, [x, y]]));
  const panel = panelOf(lights, [...matrix.values()], pitch);
  // The lenses begin with those of the lights, in their order.
  const lenses = [...panel.lenses];
  const wired = tiles.map((tile) =>
    isChip(tile) && tile.lights
      ? { ...tile, wiring: wireLights(tile.grid, lenses.splice(0, tile.lights.length)) }
      : tile,
  );
  return { tiles: wired, panel };
}

function ringOf({ width, height }: Size, lights: Panel | undefined): Panel {
  if (lights)
    throw new InputError('Lights say themselves where they are. Remove ring, and give them an arc.');
  if (height === 1) return ringPanel(width);
  throw new InputError(
    `ring is for a display of one row, but this one is ${width}x${height}. Remove it, or lay the LEDs out in one row, ` +
      'with the "width" or the "map" of a tile.',
  );
}

function layOutTiles(
  inputs: readonly AnyTileOptions[],
  { emulate }: GivenSettings,
  beside: Fields,
): TileLayout[] {
  const checked = inputs.map((input) =>
    at(originOf(input), () => {
      if ('output' in input) return layOutOutput(input, emulate);
      if ('send' in input) return layOutHost(input, emulate);
      return isSenseHat(input) ? layOutSenseHat(input, emulate, beside) : layOutChip(input, emulate, beside);
    }),
  );
  refuseSecondSenseHat(checked.filter((tile) => 'output' in tile));
  const placed = placeChips(checked.filter((tile): tile is UnplacedChip => !('output' in tile)));
  return checked.map((tile) => ('output' in tile ? tile : (placed.shift() as ChipLayout)));
}

/** An entry of `buses` may name a bridge or a bus object as its tiles do, or by the number that it was given. */
function numberBuses(chips: readonly ChipLayout[], { buses }: GivenSettings): BusSettings[] {
  return buses.map((listed) => {
    const chip = chips.find(({ bus, transport }) => listed.bus === bus || listed.bus === transport);
    if (chip) return { ...listed, bus: chip.bus };
    const name = typeof listed.bus === 'object' ? 'that bus object' : `bus ${listed.bus}`;
    throw new InputError(`No tile is on ${name}. Remove it from buses.`, { where: originOf(listed) });
  });
}

function checkClocks(chips: readonly ChipLayout[], { buses, busSpeed }: DisplaySettings): void {
  for (const chip of chips) {
    const speed = buses.find(({ bus }) => bus === chip.bus)?.speed ?? busSpeed ?? 0;
    refuseTooFast(chip, Math.min(speed, chip.clockLimit ?? Infinity));
  }
}
