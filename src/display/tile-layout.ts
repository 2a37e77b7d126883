import { InputError } from '../base/errors.js';
import { count, hex } from '../base/words.js';
import { type ChipName, checkAddress, modelOf } from '../chips/catalogue.js';
import type { Chip, LedGrid } from '../chips/chip.js';
import { type Fields, checkFields } from '../options/fields.js';
import { originOf } from '../options/written.js';
import {
  type OutputTileOptions,
  type TileOptions,
  chipName,
  outputTileFields,
  tileFields,
} from './options.js';
import type { Output } from './output.js';
import { type Wiring, wire } from './wiring.js';

interface Mounted {
  readonly grid: LedGrid;
  readonly wiring: Wiring;
  readonly whiteBalance: readonly number[];
  readonly emulated: boolean;
  /** The file and line that it came from. */
  readonly where: string | undefined;
}

export interface ChipLayout extends Mounted {
  readonly name: ChipName;
  readonly grid: Chip;
  readonly bus: number;
  readonly address: number;
  readonly resistor: number | undefined;
}

export interface OutputLayout extends Mounted {
  readonly name: string;
  readonly output: Output;
}

/** One tile's options, checked. */
export type TileLayout = ChipLayout | OutputLayout;

/** A chip that may still lack its bus and its address. */
export type UnplacedChip = Omit<ChipLayout, 'bus' | 'address'> & { bus?: number; address?: number };

export function isChip(tile: TileLayout): tile is ChipLayout {
  return 'address' in tile;
}

export function describeTile(tile: TileLayout): string {
  return isChip(tile) ? describeChip(tile) : tile.name;
}

export function describeChip({ name, address, bus }: Pick<ChipLayout, 'name' | 'address' | 'bus'>): string {
  return `${name} at ${hex(address)} on bus ${bus}`;
}

/** `beside` are the options that stand beside a lone tile's, since a misspelt key may be one of either. */
export function layOutChip(input: TileOptions, emulate: boolean, beside: Fields): UnplacedChip {
  const name = chipName.check(input.chip, 'chip');
  const model = modelOf(name);
  const tile = checkFields({ ...beside, ...model.options, ...tileFields }, input, name);
  const grid = model.configure(tile, name);
  return {
    name,
    grid,
    bus: tile.bus,
    address: tile.address === undefined ? undefined : checkAddress(name, tile.address),
    emulated: emulate || tile.bus === undefined,
    wiring: wire(grid, tile),
    whiteBalance: tile.whiteBalance,
    resistor: (tile as { resistor?: number }).resistor,
    where: originOf(input),
  };
}

const MOST_OUTPUT_PIXELS = 65_536;

export function layOutOutput(input: OutputTileOptions, emulate: boolean): OutputLayout {
  const { output, width, height, order, ...tile } = checkFields(outputTileFields, input, 'output');
  const { name = 'the output', color = true } = output;
  if (width * height > MOST_OUTPUT_PIXELS) {
    throw new InputError(`${name} is over the limit of ${count(MOST_OUTPUT_PIXELS, 'pixel')}. Split it.`);
  }
  // It has no current to set, and a supply of its own.
  const grid = {
    columns: color ? 3 * width : width,
    rows: height,
    currents: [1],
    currentStep: 0,
    scanDuty: 0,
  };
  const rgb = color ? ({ by: 'outputs', order } as const) : undefined;
  return {
    name,
    output,
    grid,
    emulated: emulate,
    wiring: wire(grid, { ...tile, chip: name, rgb, width, map: undefined }),
    whiteBalance: tile.whiteBalance,
    where: originOf(input),
  };
}
