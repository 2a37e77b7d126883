import { type ChipName, emulateChip, type EmulatorOptions } from 'ledloom';
import { type CostModel, DEFAULT_COST } from '../../src/bus/cost.js';
import { modelOf } from '../../src/chips/catalogue.js';
import type { Plan } from '../../src/chips/chip.js';
import { checkFields } from '../../src/options/fields.js';

interface Setup {
  cost?: CostModel;
  options?: object;
  emulator?: EmulatorOptions;
  fullFrames?: boolean;
  /** Hears of the LEDs after each write. */
  onWrite?: (duties: Uint8Array) => void;
}

/** A started driver whose plans go straight into an emulator. */
export function drivenChip(name: ChipName, setup: Setup = {}) {
  const { cost = DEFAULT_COST, options = {}, fullFrames = false } = setup;
  const model = modelOf(name);
  const values = checkFields(model.options, options, name);
  const chip = model.configure(values, name);
  const shares = new Array(chip.columns * chip.rows).fill(1);
  const driver = chip.createDriver({ cost, shares, fullFrames, refreshes: false });
  const emulator = emulateChip(name, { ...setup.emulator, resistor: values.resistor });
  const state = { duties: new Uint8Array(chip.columns * chip.rows), currentStep: chip.currentStep };
  const send = ({ writes }: Plan) => {
    for (const bytes of writes) {
      emulator.write(bytes);
      setup.onWrite?.(emulator.duties());
    }
    return writes;
  };
  return {
    emulator,
    driver,
    state,
    send,
    startUp: send(driver.start(state)),
    /** Sets some LEDs, by index, and gives the writes that took. */
    show(changes: ArrayLike<number> | Record<number, number>) {
      Object.assign(state.duties, changes);
      if (chip.threshold !== undefined) state.duties.set(state.duties.map((duty) => duty && 255));
      return send(driver.update(state));
    },
  };
}

export function hexes(writes: readonly Uint8Array[]) {
  return writes.map((bytes) => Buffer.from(bytes).toString('hex'));
}
