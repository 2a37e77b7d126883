import { InputError, at } from '../base/errors.js';
import { refuseOldNode } from '../base/node-version.js';
import { type Size, union } from '../graphics/geometry.js';
import { type Fields, type Values, checkFields, isPlainObject } from '../options/fields.js';
import { refuse } from '../options/option.js';
import { originOf } from '../options/written.js';
import { refuseBrokenSync, refuseOverlaps, refuseTooFast } from './conflicts.js';
import { type AnyTileOptions, type DisplayOptions, asWall, displayFields, runtimeFields } from './options.js';
import { placeChips } from './place-chips.js';
import {
  type ChipLayout,
  type TileLayout,
  type UnplacedChip,
  isChip,
  layOutChip,
  layOutOutput,
} from './tile-layout.js';
import { MONO, regionOf } from './wiring.js';

const MOST_TILES = 256;
const sharedFields = { ...displayFields, ...runtimeFields };

export type DisplaySettings = Values<typeof sharedFields>;

/** A display's options, checked one by one and against each other. Nothing has been opened. */
export interface Layout extends Size {
  readonly color: boolean;
  readonly tiles: readonly TileLayout[];
  readonly settings: DisplaySettings;
}

export function checkDisplay(options: DisplayOptions): DisplayOptions {
  if (isPlainObject(options)) return options;
  return refuse('The options of a display', "an object such as { chip: 'tm2673' }", options);
}

export function layOut(options: DisplayOptions): Layout {
  refuseOldNode();
  const wall = asWall(checkDisplay(options));
  const settings = checkFields(sharedFields, wall, 'display');
  if (wall.tiles.length > MOST_TILES) {
    throw new InputError(`A display has at most ${MOST_TILES} tiles. Split it.`, {
      where: originOf(options),
    });
  }
  const tiles = layOutTiles(wall.tiles, settings, wall === options ? {} : sharedFields);
  const [left, top, width, height] = tiles.map(({ wiring }) => regionOf(wiring)).reduce(union);
  const size = { width: left + width, height: top + height };
  refuseOverlaps(tiles, size);
  refuseBrokenSync(tiles.filter(isChip));
  checkBuses(tiles.filter(isChip), settings);
  const color = tiles.some(({ wiring }) => wiring.some((led) => led && led.channel !== MONO));
  return { ...size, color, tiles, settings };
}

function layOutTiles(
  inputs: readonly AnyTileOptions[],
  { emulate }: DisplaySettings,
  beside: Fields,
): TileLayout[] {
  const checked = inputs.map((input) =>
    at(originOf(input), () =>
      'output' in input ? layOutOutput(input, emulate) : layOutChip(input, emulate, beside),
    ),
  );
  const placed = placeChips(checked.filter((tile): tile is UnplacedChip => !('output' in tile)));
  return checked.map((tile) => ('output' in tile ? tile : (placed.shift() as ChipLayout)));
}

function checkBuses(chips: readonly ChipLayout[], { buses, busSpeed }: DisplaySettings): void {
  const unused = buses.find((listed) => !chips.some(({ bus }) => bus === listed.bus));
  if (unused)
    throw new InputError(`No tile is on bus ${unused.bus}. Remove it from buses.`, {
      where: originOf(unused),
    });
  for (const chip of chips)
    refuseTooFast(chip, buses.find(({ bus }) => bus === chip.bus)?.speed ?? busSpeed ?? 0);
}
