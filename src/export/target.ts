import { InputError } from '../base/errors.js';
import { DEFAULT_COST } from '../bus/cost.js';
import { LOW_CURRENT } from '../chips/current.js';
import { layOut } from '../display/layout.js';
import type { DisplayOptions } from '../display/options.js';
import { costOf } from '../display/sending/connect.js';
import { shadingFor } from '../display/shading/levels.js';
import { isChip } from '../display/tile-layout.js';
import { CURRENT_REGISTERS, type CurrentRegister } from './current-registers.js';
import { LONGEST_WRITE, SLOTS } from './steps.js';

/** A chip that has a current register. */
export interface DimmedChip {
  readonly register: CurrentRegister;
  /** Where the player remembers its page, or its current if that follows the picture. */
  readonly slot: number;
  /** The register's value at full brightness. */
  readonly currentStep: number;
  /** Below this value the register's low-current bit is set. */
  readonly lowBelow: number;
  /** Whether its current at full brightness counts as low. */
  readonly isLow: boolean;
}

/** The display, as firmware drives it. */
export interface Target {
  readonly display: DisplayOptions;
  readonly isWall: boolean;
  /** By address. */
  readonly dimmed: ReadonlyMap<number, DimmedChip>;
  /** Whether `ledloom_brightness` can scale the current of every chip. */
  readonly canDim: boolean;
}

export function targetFor(display: DisplayOptions): Target {
  const layout = layOut(display);
  const { tiles, settings } = layout;
  const output = tiles.find((tile) => !isChip(tile));
  if (output)
    throw new InputError(
      `${output.name} is no chip on I2C, which is all that firmware drives. Leave it out.`,
      { where: output.where },
    );
  const chips = tiles.filter(isChip);
  const buses = new Set(chips.map(({ bus }) => bus));
  if (buses.size > 1)
    throw new InputError(
      `The display is on ${buses.size} buses, and an export drives one. Put it on one, or export each part.`,
    );
  const maxWrite = Math.min(costOf(chips[0], settings).maxWrite, LONGEST_WRITE);
  const { samplers } = shadingFor(layout, settings.brightness);
  const dimmed = chips.flatMap(({ name, address, grid }, slot): [number, DimmedChip][] => {
    const register = CURRENT_REGISTERS[name];
    if (!register) return [];
    const lowBelow = register.lowBit ? grid.currents.filter((mA) => mA < LOW_CURRENT).length : 0;
    const currentStep = samplers[slot].dimming.step;
    return [
      [address, { register, slot, lowBelow, currentStep, isLow: grid.currents[currentStep] < LOW_CURRENT }],
    ];
  });
  return {
    // Firmware reads nothing, so it has no refresh; each pass rewrites all in its place.
    display: {
      ...display,
      refresh: 0,
      overload: 'drop',
      maxWrite,
      // Firmware has no USB bridge in its way, even if the display file names one.
      busGap: settings.busGap ?? DEFAULT_COST.gap,
      buses: display.buses?.map((bus) => ({ ...bus, maxWrite })),
    },
    isWall: chips.length > 1,
    dimmed: new Map(dimmed),
    canDim: dimmed.length === chips.length && chips.length <= SLOTS,
  };
}
