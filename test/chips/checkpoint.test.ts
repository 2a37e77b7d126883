import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CHIP_NAMES } from '../../src/chips/catalogue.js';
import { Checkpoint } from '../../src/chips/checkpoint.js';
import { drivenChip, hexes } from '../support/driven-chip.js';

/** A deep copy of all that a value holds, in lists, Maps and Sets too, but for a checkpoint's own copies. */
function contentOf(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Checkpoint) return undefined;
  if (ArrayBuffer.isView(value)) return value.toString();
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, contentOf);
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, contentOf(field)]));
}

const TIMING = { rise: 420, hold: 0, fall: 420, rest: 0 };

const steps = fc.record({
  action: fc.constantFrom('update', 'update', 'update', 'refresh', 'shutDown'),
  // Flips between dark and one level, as of text, are what changes the mode of a paged chip.
  levels: fc.oneof(
    fc.array(fc.constantFrom(0, 200), { minLength: 1 }),
    fc.array(fc.nat(255), { minLength: 1 }),
  ),
  dims: fc.boolean(),
  breathes: fc.constantFrom(false, false, false, true),
});

function plan({ driver, state }: ReturnType<typeof drivenChip>, { action, levels, dims, breathes }) {
  const duties = state.duties.map((_, led) => levels[led % levels.length]);
  const slots = [{ timing: TIMING, from: 'rise', loops: Infinity, endsLit: false }];
  const breath = breathes ? { slots, slotOfLed: duties.map((duty) => duty && 1) } : undefined;
  return hexes(driver[action]({ duties, currentStep: dims ? 0 : state.currentStep, breath }).writes);
}

describe.each(CHIP_NAMES)('a plan that is only tried on a %s', (name) => {
  it('leaves every field of the driver as it was, and changes no later plan', () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(steps, steps), { minLength: 6 }), (pairs) => {
        const [tried, untried] = [drivenChip(name), drivenChip(name)];
        const checkpoint = new Checkpoint(tried.driver);
        for (const [trial, step] of pairs) {
          const before = contentOf(tried.driver);
          checkpoint.try(() => plan(tried, trial));
          expect(contentOf(tried.driver)).toEqual(before);
          expect(plan(tried, step)).toEqual(plan(untried, step));
        }
      }),
      { numRuns: 15 },
    );
  });
});
