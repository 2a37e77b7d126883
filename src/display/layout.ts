import { InputError, at } from '../base/errors.js';
import { quote } from '../base/words.js';
import { type Rect, type Size, union } from '../graphics/geometry.js';
import { regionName } from '../options/compounds.js';
import { type Fields, type Values, checkFields, isPlainObject } from '../options/fields.js';
import { refuse } from '../options/option.js';
import { originOf } from '../options/written.js';
import { asWall } from './as-wall.js';
import { isSenseHat, layOutSenseHat, refuseSecondSenseHat } from './boards/sense-hat-tile.js';
import { refuseBrokenSync, refuseOverlaps, refuseTooFast } from './conflicts.js';
import { type AnyTileOptions, type DisplayOptions, displayFields, runtimeFields } from './options.js';
import { placeChips } from './place-chips.js';
import { refuseUnlessRow } from './ring.js';
import {
  type ChipLayout,
  type TileLayout,
  type UnplacedChip,
  isChip,
  layOutChip,
  layOutHost,
  layOutOutput,
} from './tile-layout.js';
import { MONO, regionOf } from './wiring.js';

const MOST_TILES = 256;
const sharedFields = { ...displayFields, ...runtimeFields };

type GivenSettings = Values<typeof sharedFields>;
type BusSettings = Omit<GivenSettings['buses'][number], 'bus'> & { readonly bus: number };

export type DisplaySettings = Omit<GivenSettings, 'buses'> & { readonly buses: readonly BusSettings[] };

/** A display's options, checked one by one and against each other. Nothing has been opened. */
export interface Layout extends Size {
  readonly color: boolean;
  readonly tiles: readonly TileLayout[];
  readonly settings: DisplaySettings;
  /** The pixels and areas that have names. */
  readonly regions: ReadonlyMap<string, Rect>;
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
  const tiles = layOutTiles(wall.tiles, given, 'tiles' in options ? {} : sharedFields);
  const settings = { ...given, buses: numberBuses(tiles.filter(isChip), given) };
  const [left, top, width, height] = tiles.map(({ wiring }) => regionOf(wiring)).reduce(union);
  const size = { width: left + width, height: top + height };
  if (settings.ring) refuseUnlessRow(size, tiles, originOf(options));
  refuseOverlaps(tiles, size);
  refuseBrokenSync(tiles.filter(isChip));
  checkClocks(tiles.filter(isChip), settings);
  const color = tiles.some(({ wiring }) => wiring.some((led) => led && led.channel !== MONO));
  return { ...size, color, tiles, settings, regions: namedRegions(tiles, settings) };
}

/** LEDs that share a name make one area. */
function namedRegions(tiles: readonly TileLayout[], settings: DisplaySettings): Map<string, Rect> {
  const regions = new Map<string, Rect>();
  for (const led of tiles.flatMap(({ wiring }) => wiring)) {
    if (led?.name === undefined) continue;
    const pixel: Rect = [led.x, led.y, 1, 1];
    regions.set(led.name, union(regions.get(led.name) ?? pixel, pixel));
  }
  for (const [name, region] of settings.regions ?? []) {
    if (regions.has(name)) throw new InputError(`${quote(name)} names both an LED and a region. Rename one.`);
    regions.set(regionName.check(name, 'The name of a region'), region);
  }
  return regions;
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
