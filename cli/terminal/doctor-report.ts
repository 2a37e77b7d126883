import { count } from '../../src/base/words.js';
import type { BadLed, Diagnosis } from '../../src/index.js';

export function describeDiagnosis({ checks, badLeds, map }: Diagnosis): string {
  const lines = checks.map(
    ({ status, subject, message }) =>
      `${(status === 'fault' ? 'FAULT' : status).padEnd(6)}${subject}: ${message}`,
  );
  const faults = checks.filter(({ status }) => status === 'fault').length;
  return [
    ...lines,
    ...(badLeds.length > 0 ? drawMap(badLeds, map) : []),
    '',
    faults === 0 ? 'No faults found.' : `${count(faults, 'fault')} found.`,
  ].join('\n');
}

function drawMap(badLeds: readonly BadLed[], map: readonly string[]): string[] {
  const marks = map.map((row) => Array.from(row));
  const listed = badLeds
    .slice(0, 12)
    .map(({ fault, x, y, color }) => `${fault} at x ${x}, y ${y}${color ? ` (${color})` : ''}`);
  return [
    '',
    'Bad LEDs as you face the display (O open, S shorted):',
    `    ${marks[0].map((_, x) => x % 10).join(' ')}`,
    ...marks.map((row, y) => `${String(y).padStart(3)} ${row.join(' ')}`),
    '',
    ...listed,
    ...(badLeds.length > listed.length
      ? [`and ${badLeds.length - listed.length} more; --json lists them all.`]
      : []),
  ];
}
