import { clamp } from '../../src/base/numbers.js';
import { spellSpeed } from '../../src/base/words.js';
import type { Tuning } from '../../src/index.js';
import { spellTime } from '../../src/options/numbers.js';
import { describeBreath } from '../../src/player/describe.js';

const CHART_ROWS = 4;
const BLOCKS = ' ▁▂▃▄▅▆▇█';

function percent(share: number): string {
  return `${(share * 100).toFixed(share < 0.1 ? 1 : 0)}%`;
}

export function describeTuning(tuning: Tuning): string {
  const { buses, predictedFps, sustainableFps, busLoad, fpsLimit, costliestLayer } = tuning;
  const limit = {
    bus: `bus ${tuning.busiestBus}`,
    cpu: 'the CPU',
    fps: `--fps ${fpsLimit}; there is room for more`,
    content: 'the scene, which changes no more often',
  }[tuning.limitedBy];
  return [
    ...buses.map(
      ({ bus, speed, gap, measured }) =>
        `Bus ${bus}         ${spellSpeed(speed)}, ${gap} µs between transfers (${measured ? 'measured' : 'the model; --bus N measures'})`,
    ),
    ...tuning.warnings.map((warning) => `Warning       ${warning}`),
    ...tuning.outputs.map(
      ({ name, megabitsPerSecond }) => `Output        ${name}, up to ${megabitsPerSecond} Mbit/s of pixels`,
    ),
    '',
    `Plays at      ${predictedFps} fps, limited by ${limit}`,
    `Sustainable   ${sustainableFps} fps`,
    `Bus load      ${percent(busLoad.mean)} mean; the worst frame takes ${percent(busLoad.worst)} of a frame at ${fpsLimit} fps`,
    `CPU           ${tuning.cpuMsPerFrame} ms a frame`,
    ...(costliestLayer
      ? [`Costliest     "${costliestLayer.name}", ${percent(costliestLayer.share)} of the cost`]
      : []),
    ...tuning.breaths.map((breath) => `Breath        ${describeBreath(breath)}`),
    ...(buses.length > 0 ? adviseOnBuses(tuning) : []),
  ].join('\n');
}

function adviseOnBuses(tuning: Tuning): string[] {
  const { buses, whatIf } = tuning;
  return [
    '',
    ...drawChart(tuning),
    '',
    whatIf.length > 0 || tuning.overload
      ? 'What would help'
      : 'The bus is at its fastest, and there is no chip to move to a second one.',
    ...whatIf.map(
      (each) =>
        `  ${each.change}: plays at ${each.predictedFps} fps, sustains ${each.sustainableFps}, load ${percent(each.busLoad.mean)}`,
    ),
    ...describeOverload(tuning),
    '',
    'For the display file',
    '  buses:',
    ...buses.map(
      ({ bus, speed, gap, maxWrite, wire }) =>
        `    - { bus: ${bus}, speed: ${speed}, gap: ${gap}${maxWrite ? `, maxWrite: ${maxWrite}` : ''}${wire === undefined ? '' : `, wire: ${wire}`} }`,
    ),
  ];
}

function describeOverload({ overload }: Tuning): string[] {
  if (!overload || overload.drop === 0) return [];
  const { drop, prioritize, prioritizedFps } = overload;
  const errors = `RMS ${prioritize} sRGB levels, against ${drop} with dropped frames`;
  return drop > 1.05 * prioritize
    ? [
        `  --overload prioritize: plays at ${prioritizedFps} fps, with ${(drop / Math.max(prioritize, 0.01)).toFixed(2)} times less error (${errors})`,
      ]
    : [`  --overload prioritize gains little here (${errors})`];
}

function drawChart({ chart, fpsLimit, lengthMs }: Tuning): string[] {
  const top = Math.max(...chart, 0.001);
  const rows = Array.from({ length: CHART_ROWS }, (_, row) => {
    const bars = chart.map(
      (time) => BLOCKS[Math.ceil(clamp((time / top) * CHART_ROWS - (CHART_ROWS - 1 - row)) * 8)],
    );
    return `${(row === 0 ? `${top.toFixed(1)} ms` : '').padStart(9)} │${bars.join('').trimEnd()}`;
  });
  return [
    `Bus time of the worst frames; one at ${fpsLimit} fps may take ${(1000 / fpsLimit).toFixed(1)} ms`,
    ...rows,
    `${'0'.padStart(9)} └${'─'.repeat(chart.length)} ${spellTime(lengthMs)}`,
  ];
}
