export { median } from '../src/base/numbers.js';

/** Prints a Markdown table, ready for the docs. */
export function printTable(head: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`${lines.join('\n')}\n`);
}

/** A condition that holds today, and fails the run when it no longer does. */
export function checkGoal(goal: string, isMet: boolean): void {
  printVerdict(isMet ? 'met' : 'FAILED', goal);
}

/** Prints a figure that should be high. Under its floor it fails the run; under its goal it is only marked. */
export function checkAtLeast(
  what: string,
  value: number,
  { goal, floor }: { readonly goal?: number; readonly floor?: number },
  spell = times,
): void {
  const verdict = verdictOn(value, value >= (goal ?? -Infinity), value >= (floor ?? -Infinity));
  printVerdict(verdict, `${what}: ${spell(value)} (${spellLimits({ goal, floor }, spell)})`);
}

/** The same for a figure that should be low. */
export function checkAtMost(
  what: string,
  value: number,
  { goal, ceiling }: { readonly goal?: number; readonly ceiling?: number },
  spell = times,
): void {
  const verdict = verdictOn(value, value <= (goal ?? Infinity), value <= (ceiling ?? Infinity));
  printVerdict(verdict, `${what}: ${spell(value)} (${spellLimits({ goal, ceiling }, spell)})`);
}

function spellLimits(limits: Record<string, number | undefined>, spell: (limit: number) => string): string {
  return Object.entries(limits)
    .map(([name, limit]) => (limit === undefined ? `no ${name}` : `${name} ${spell(limit)}`))
    .join(', ');
}

type Verdict = 'met' | 'missed' | 'FAILED';

/** A figure that is not finite comes from a run that measured nothing. */
function verdictOn(value: number, meetsGoal: boolean, isWithinLimit: boolean): Verdict {
  if (!Number.isFinite(value) || !isWithinLimit) return 'FAILED';
  return meetsGoal ? 'met' : 'missed';
}

/** A failure shows in the exit code, once all of the run is done. */
function printVerdict(verdict: Verdict, line: string): void {
  console.log(`${verdict.padEnd(6)} ${line}`);
  if (verdict === 'FAILED') process.exitCode = 1;
}

export function milliseconds(time: number): string {
  return `${time.toFixed(time < 10 ? 2 : 0)} ms`;
}

export function times(ratio: number): string {
  return `${ratio.toFixed(ratio < 10 ? 2 : ratio < 100 ? 1 : 0)}×`;
}

export function percent(share: number): string {
  return `${(share * 100).toFixed(1)}%`;
}

export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}
