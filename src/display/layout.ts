import { InputError, at } from '../base/errors.js';
import { hex } from '../base/words.js';
import { spellSpeed } from '../bus/cost.js';
import { type ChipName, checkAddress, modelOf } from '../chips/catalogue.js';
import type { Chip } from '../chips/chip.js';
import { type Values, checkFields, isPlainObject, pick } from '../options/fields.js';
import { refuse } from '../options/option.js';
import { originOf } from '../options/written.js';
import { type DisplayOptions, chipName, displayFields, runtimeFields, tileFields } from './options.js';
import { MONO, type Wiring, wire } from './wiring.js';

const MOST_TILES = 256;
const sharedFields = { ...displayFields, ...runtimeFields };

export type DisplaySettings = Values<typeof sharedFields>;

export interface TileLayout {
  readonly name: ChipName;
  readonly chip: Chip;
  readonly bus: number;
  readonly address: number;
  readonly emulated: boolean;
  readonly wiring: Wiring;
  readonly whiteBalance: readonly number[];
  readonly resistor: number | undefined;
  readonly where: string | undefined;
}

/** A display's options, checked one by one and against each other. Nothing has been opened. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly color: boolean;
  readonly tiles: readonly TileLayout[];
  readonly settings: DisplaySettings;
}

type Unplaced = Omit<TileLayout, 'bus' | 'address'> & { bus?: number; address?: number };

export function layOut(options: DisplayOptions): Layout {
  if (!isPlainObject(options))
    refuse('The options of a display', "an object such as { chip: 'tm2673' }", options);
  const isWall = 'tiles' in options;
  const settings = checkFields(sharedFields, isWall ? options : pick(sharedFields, options), 'display');
  const lone = Object.entries(options).filter(
    ([key, value]) => !(key in sharedFields) && value !== undefined,
  );
  const inputs = settings.tiles ?? [{ chip: 'tm2673', ...Object.fromEntries(lone) }];
  if (inputs.length > MOST_TILES) {
    throw new InputError(`A display has at most ${MOST_TILES} tiles. Split it.`, {
      where: originOf(options),
    });
  }

  const tiles = place(inputs.map((input) => at(originOf(input), () => checkTile(input, settings, isWall))));
  refuseOverlaps(tiles);
  refuseBrokenSync(tiles);
  for (const listed of settings.buses) {
    if (!tiles.some(({ bus }) => bus === listed.bus)) {
      throw new InputError(`No tile is on bus ${listed.bus}. Remove it from buses.`, {
        where: originOf(listed),
      });
    }
  }
  for (const tile of tiles) {
    refuseTooFast(tile, settings.buses.find(({ bus }) => bus === tile.bus)?.speed ?? settings.busSpeed ?? 0);
  }
  const leds = tiles.flatMap(({ wiring }) => wiring.filter((led) => led !== undefined));
  return {
    width: leds.reduce((width, { x }) => Math.max(width, x + 1), 0),
    height: leds.reduce((height, { y }) => Math.max(height, y + 1), 0),
    color: leds.some(({ channel }) => channel !== MONO),
    tiles,
    settings,
  };
}

function checkTile(input: { chip: string }, { emulate }: DisplaySettings, isWall: boolean): Unplaced {
  const name = chipName.check(input.chip, 'chip');
  const model = modelOf(name);
  // A lone chip's options stand beside the display's, so a misspelt key may be either.
  const tile = checkFields({ ...(isWall ? {} : sharedFields), ...model.options, ...tileFields }, input, name);
  const chip = model.configure(tile, name);
  return {
    name,
    chip,
    bus: tile.bus,
    address: tile.address === undefined ? undefined : checkAddress(name, tile.address),
    emulated: emulate || tile.bus === undefined,
    wiring: wire(chip, tile),
    whiteBalance: tile.whiteBalance,
    resistor: (tile as { resistor?: number }).resistor,
    where: originOf(input),
  };
}

/**
 * Tiles without a bus share an emulated one that no other tile names. Those that give no address either take
 * any free place, so that a wall can be tried before it is wired.
 */
function place(unplaced: readonly Unplaced[]): TileLayout[] {
  const named = new Set(unplaced.map(({ bus }) => bus));
  const spare = Array.from({ length: 2 * MOST_TILES }, (_, index) => index + 1).filter(
    (bus) => !named.has(bus),
  );
  const taken = new Map<string, TileLayout>();
  const floats = ({ bus, address }: Unplaced): boolean => bus === undefined && address === undefined;
  const placed = new Map<Unplaced, TileLayout>();

  for (const tile of unplaced.toSorted((a, b) => Number(floats(a)) - Number(floats(b)))) {
    const { addresses } = modelOf(tile.name);
    const places = floats(tile)
      ? spare.flatMap((bus) => addresses.map((address) => ({ bus, address })))
      : [{ bus: tile.bus ?? spare[0], address: tile.address ?? addresses[0] }];
    const { bus, address } = places.find((each) => !taken.has(`${each.bus}/${each.address}`)) ?? places[0];
    const holder = taken.get(`${bus}/${address}`);
    if (holder) {
      throw new InputError(
        `${tile.name} has the address ${hex(address)}, which ${describe(holder)} already has on the same bus. ` +
          'Give one of them another address or another bus.',
        { where: tile.where },
      );
    }
    const layout = { ...tile, bus, address };
    taken.set(`${bus}/${address}`, layout);
    placed.set(tile, layout);
  }
  return unplaced.flatMap((tile) => placed.get(tile) ?? []);
}

function describe({ name, address, where }: TileLayout): string {
  return `the ${name} at ${where ?? hex(address)}`;
}

function refuseOverlaps(tiles: readonly TileLayout[]): void {
  const owners = new Map<string, TileLayout>();
  for (const tile of tiles) {
    for (const { x, y, channel } of tile.wiring.filter((led) => led !== undefined)) {
      for (const shown of channel === MONO ? [0, 1, 2] : [channel]) {
        const owner = owners.get(`${x},${y},${shown}`) ?? tile;
        owners.set(`${x},${y},${shown}`, tile);
        if (owner === tile) continue;
        throw new InputError(
          `${tile.name} at ${hex(tile.address)} overlaps ${describe(owner)} at pixel ${x}, ${y}. ` +
            'Move one of them with x and y.',
          { where: tile.where },
        );
      }
    }
  }
}

function refuseBrokenSync(tiles: readonly TileLayout[]): void {
  const masters = tiles.filter(({ chip }) => chip.sync === 'master');
  const follower = tiles.find(({ chip }) => chip.sync === 'follower');
  if (masters.length > 1) {
    throw new InputError(
      `There are two SYNC masters: this and ${describe(masters[0])}. Make one a follower.`,
      {
        where: masters[1].where,
      },
    );
  }
  if (follower && masters.length === 0) {
    throw new InputError('A SYNC follower has no clock without a master. Give one tile "sync: master".', {
      where: follower.where,
    });
  }
}

export function refuseTooFast({ name, bus, where }: TileLayout, speed: number): void {
  const { fastestClock } = modelOf(name);
  if (speed <= fastestClock) return;
  throw new InputError(
    `${name} takes at most ${spellSpeed(fastestClock)}, but bus ${bus} runs at ${spellSpeed(speed)}. ` +
      'Lower the clock, or move the chip to a bus of its own.',
    { where },
  );
}
