import { InputError } from '../base/errors.js';
import { count, hex, listOf } from '../base/words.js';
import { type BusPlace, type Transport, busNameOf } from '../bus/transport.js';
import { type ChipName, checkAddress, modelOf } from '../chips/catalogue.js';
import type { Chip, LedGrid } from '../chips/chip.js';
import { type Fields, type Values, checkFields, pick } from '../options/fields.js';
import { originOf } from '../options/written.js';
import type { Board } from './boards/board.js';
import { BOARDS, boardOption } from './boards/catalogue.js';
import { type TileSource, sourceOf } from './command-flags.js';
import { hostOutput } from './host-output.js';
import type { MappedLed } from './mapped-led.js';
import {
  type BoardTileOptions,
  type HostTileOptions,
  type OutputTileOptions,
  type TileOptions,
  boardTileFields,
  chipName,
  hostTileFields,
  outputTileFields,
  tileFields,
} from './options.js';
import type { Output } from './output.js';
import { LedNames } from './panel/led-names.js';
import { type Light, lightsOf } from './panel/lights.js';
import { CHANNEL_NAMES, MONO } from './channels.js';
import { type WiredTile, type Wiring, wire } from './wiring.js';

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
  readonly board: string | undefined;
  readonly grid: Chip;
  readonly bus: number;
  readonly transport: Transport | undefined;
  /** The fastest clock that its bus can make, in Hz, if that is known. */
  readonly clockLimit: number | undefined;
  readonly address: number;
  /** Those that it could have, the usual one first. */
  readonly addresses: readonly number[];
  /** Its lights, if it has any. Their LEDs are wired once the whole panel is laid out. */
  readonly lights: readonly Light[] | undefined;
  readonly resistor: number | undefined;
  /** The flags that point a command at the chip's display, for advice. */
  readonly flags: string;
}

export interface OutputLayout extends Mounted {
  readonly name: string;
  readonly output: Output;
  /** The board that it stands for. */
  readonly board?: string;
}

/** One tile's options, checked. */
export type TileLayout = ChipLayout | OutputLayout;

/** A chip that may still lack its bus and its address. */
export type UnplacedChip = Omit<ChipLayout, 'bus' | 'transport' | 'clockLimit' | 'address' | 'flags'> & {
  source: TileSource | undefined;
  bus?: number | Transport;
  address?: number;
};

export function isChip(tile: TileLayout): tile is ChipLayout {
  return 'address' in tile;
}

/** Whether a tile takes sRGB bytes, and applies the gamma itself. */
export function isSrgb(tile: TileLayout): boolean {
  return !isChip(tile) && tile.output.levels === 'srgb';
}

/** Each LED's share of full light under the white balance; `undefined` where there is none. */
export function sharesOf({ wiring, whiteBalance }: TileLayout): (number | undefined)[] {
  return wiring.map((led) => led && (led.channel === MONO ? 1 : whiteBalance[led.channel]));
}

export function describeTile(tile: TileLayout): string {
  return isChip(tile) ? describeChip(tile) : tile.name;
}

export function describeChip(chip: Pick<ChipLayout, 'name' | 'address'> & BusPlace): string {
  return `${chip.name} at ${hex(chip.address)} on ${chip.transport ? busNameOf(chip) : `bus ${chip.bus}`}`;
}

/** `beside` are the options that stand beside a lone tile's, since a misspelt key may be one of either. */
export function layOutChip(
  input: TileOptions | BoardTileOptions,
  emulate: boolean,
  beside: Fields,
): UnplacedChip {
  const named = 'board' in input ? boardOption.optional().check(input.board, 'board') : undefined;
  const board = BOARDS.find((each) => each === named);
  if (board && input.chip !== undefined)
    throw new InputError('A board says what its chip is. Remove "chip".');
  const name = board?.chip ?? chipName.check(input.chip, 'chip');
  const model = modelOf(name);
  const settings = { ...beside, ...model.options };
  const tile = board
    ? checkBoardTile(board, input, settings)
    : checkFields({ ...settings, ...tileFields }, input, name);
  const grid = model.configure(tile, name);
  if (grid.threshold !== undefined && tile.whiteBalance.some((share) => share < 1))
    throw new InputError(`The LEDs of a ${name} are only on or off. Remove whiteBalance.`);
  const lights = tile.lights && lightsOf(tile.lights, new LedNames(name, grid), [tile.x, tile.y]);
  if (lights) refuseGridOptions(tile);
  return {
    name,
    board: board?.name,
    grid,
    bus: tile.bus,
    address: tile.address === undefined ? undefined : checkAddress(name, tile.address),
    addresses: [...new Set([board?.address ?? model.addresses[0], ...model.addresses])],
    emulated: emulate || tile.bus === undefined,
    lights,
    wiring: lights ? [] : wire(grid, tile),
    whiteBalance: tile.whiteBalance,
    resistor: (tile as { resistor?: number }).resistor,
    where: originOf(input),
    source: sourceOf(input),
  };
}

function refuseGridOptions(tile: WiredTile): void {
  const keys = (['map', 'rgb', 'width', 'serpentine', 'rotate', 'flipX', 'flipY'] as const).filter(
    (key) => tile[key],
  );
  if (keys.length > 0)
    throw new InputError(
      `Lights have their own places and colours, as you face the panel. Remove ${listOf(keys, 'and')}.`,
    );
}

/** A board's tile as that of its chip, with a map or with lights. */
function checkBoardTile(
  board: Board,
  input: BoardTileOptions | TileOptions,
  settings: Fields,
): WiredTile & Pick<UnplacedChip, 'bus' | 'address'> & Pick<Values<typeof tileFields>, 'lights'> {
  const given = { ...input, resistor: (input as { resistor?: number }).resistor ?? board.resistor };
  const { order, ...tile } = checkFields({ ...settings, ...boardTileFields }, given, board.name);
  const trueColorOf = (color: string): MappedLed['color'] =>
    CHANNEL_NAMES['rgb'.indexOf(order['rgb'.indexOf(color[0])])];
  const map = board.leds?.().map((led) => ({ ...led, color: led.color && trueColorOf(led.color) }));
  const lights = tileFields.lights.check(board.lights, 'lights');
  return { ...tile, chip: board.chip, map, lights, width: undefined, serpentine: false, rgb: undefined };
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

export function layOutHost(input: HostTileOptions, emulate: boolean): OutputLayout {
  const checked = checkFields(hostTileFields, input, 'send');
  const output = hostOutput({ ...checked, length: checked.width * checked.height * (checked.color ? 3 : 1) });
  return layOutOutput({ ...pick(outputTileFields, input), output }, emulate);
}
