import { describe, expect, it, vi } from 'vitest';
import { checkAtLeast, checkAtMost } from '../benchmarks/report.js';

function outcomeOf(check: () => void): [line: unknown, failsTheRun: boolean] {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  const { exitCode } = process;
  process.exitCode = 0;
  check();
  const outcome: [unknown, boolean] = [log.mock.calls[0][0], process.exitCode !== 0];
  process.exitCode = exitCode;
  log.mockRestore();
  return outcome;
}

describe('a benchmark', () => {
  it.each([
    [3, { goal: 3, floor: 2 }, 'met    gain: 3.00× (goal 3.00×, floor 2.00×)', false],
    [2, { goal: 3, floor: 2 }, 'missed gain: 2.00× (goal 3.00×, floor 2.00×)', false],
    [1.9, { goal: 3, floor: 2 }, 'FAILED gain: 1.90× (goal 3.00×, floor 2.00×)', true],
    [4, { goal: 3, floor: 5 }, 'FAILED gain: 4.00× (goal 3.00×, floor 5.00×)', true],
    [1, { goal: 3 }, 'missed gain: 1.00× (goal 3.00×, no floor)', false],
  ])('fails only under its floor: %d against %o', (value, limits, line, fails) => {
    expect(outcomeOf(() => checkAtLeast('gain', value, limits))).toEqual([line, fails]);
  });

  it.each([
    [2, 'met    cost: 2.00× (goal 2.00×, ceiling 3.00×)', false],
    [3, 'missed cost: 3.00× (goal 2.00×, ceiling 3.00×)', false],
    [3.1, 'FAILED cost: 3.10× (goal 2.00×, ceiling 3.00×)', true],
  ])('fails only over its ceiling: %d', (value, line, fails) => {
    expect(outcomeOf(() => checkAtMost('cost', value, { goal: 2, ceiling: 3 }))).toEqual([line, fails]);
  });

  it.each([NaN, Infinity])('fails on %d, which is no measurement', (value) => {
    expect(outcomeOf(() => checkAtLeast('gain', value, { goal: 3, floor: 2 }))[1]).toBe(true);
  });
});
