import { InputError } from '../../base/errors.js';
import { hex } from '../../base/words.js';
import { noCurrentOption } from '../../chips/current.js';
import { type Fields, checkFields, pick } from '../../options/fields.js';
import { originOf } from '../../options/written.js';
import { type AnyTileOptions, boardTileFields, outputTileFields } from '../options.js';
import { type OutputLayout, layOutOutput } from '../tile-layout.js';
import { boardOption } from './catalogue.js';
import { SENSE_HAT, senseHatOutput } from './sense-hat.js';

export const senseHatFields = { ...boardTileFields, current: noCurrentOption('the Sense HAT sets its own') };

export function isSenseHat(input: AnyTileOptions): boolean {
  return 'board' in input && boardOption.optional().check(input.board, 'board') === SENSE_HAT;
}

/** A bus only says that it is real, since the kernel knows where it is. */
export function layOutSenseHat(input: AnyTileOptions, emulate: boolean, beside: Fields): OutputLayout {
  const { name, width, height } = SENSE_HAT;
  if (input.chip !== undefined) throw new InputError('A board says what its chip is. Remove "chip".');
  const { bus, address, grid, ...tile } = checkFields({ ...beside, ...senseHatFields }, input, name);
  if (address !== undefined && address !== SENSE_HAT.address)
    throw new InputError(`${name} is always at ${hex(SENSE_HAT.address)}. Leave the address out.`);
  if (grid !== undefined) throw new InputError(`A Raspberry Pi takes one ${name}. Remove grid.`);
  if (bus !== undefined && typeof bus !== 'number')
    throw new InputError(`${name} works only on the header of a Raspberry Pi. Give it bus 1.`);
  const placed = { ...pick(outputTileFields, tile), output: senseHatOutput(bus ?? 0), width, height };
  return { ...layOutOutput(placed, emulate || bus === undefined), board: name, where: originOf(input) };
}

/** Two real tiles would be the same LEDs. */
export function refuseSecondSenseHat(outputs: readonly OutputLayout[]): void {
  const second = outputs.filter(({ board, emulated }) => board === SENSE_HAT.name && !emulated).at(1);
  if (second)
    throw new InputError(`A Raspberry Pi takes one ${second.name}. Remove the second.`, {
      where: second.where,
    });
}
