import { clamp } from '../../src/base/numbers.js';
import { count, listOf, quote, spellSpeed } from '../../src/base/words.js';
import type { Tuning } from '../../src/index.js';
import { spellTime } from '../../src/options/numbers.js';
import { describeBreath } from '../../src/player/describe.js';

type Clock = Tuning['clocks'][number];

const CHART_ROWS = 4;
const BLOCKS = ' ▁▂▃▄▅▆▇█';

export function describeTuning(tuning: Tuning): string {
  const paragraphs = [
    [...describeVerdict(tuning), ...tuning.warnings.map((warning) => `Warning: ${warning}`)],
    describeStates(tuning),
    drawTable(tuning),
    describeChanges(tuning),
    tuning.isEnough ? [] : drawChart(tuning),
    describeDetails(tuning),
    describeDisplayFile(tuning),
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}

function percent(share: number): string {
  // A frame that is just too long must not read as 100%.
  return `${(100 * (share > 1 ? Math.max(share, 1.01) : share)).toFixed(share < 0.1 ? 1 : 0)}%`;
}

function describeVerdict(tuning: Tuning): string[] {
  const { clocks, fpsLimit, predictedFps, limitedBy, overload } = tuning;
  const present = clocks.find(({ isPresent }) => isPresent);
  const cpu = limitedBy === 'cpu' ? [`CPU time holds the scene to ${predictedFps} fps.`] : [];
  if (!present)
    return [`The scene plays at ${predictedFps} fps. The display has no I2C bus to tune.`, ...cpu];
  const verdict = `${nameOf(present)} is ${present.isEnough ? 'enough' : 'not enough'} for this scene at ${fpsLimit} fps`;
  return [
    present.isEnough ? `${verdict}.` : `${verdict}: ${describeShortfall(present, fpsLimit)}.`,
    describeLowestClock(tuning),
    ...(overload?.present === 'prioritize'
      ? [`With prioritize, it plays at ${predictedFps} fps, and some changes show late.`]
      : []),
    ...cpu,
  ];
}

function nameOf({ speed, slowerBuses }: Clock): string {
  const slower = slowerBuses.map((each) => `bus ${each.bus} at ${spellSpeed(each.speed)}`);
  return slower.length > 0 ? `${spellSpeed(speed)} (${slower.join(', ')})` : spellSpeed(speed);
}

function describeShortfall({ busLoad, droppedFrames }: Clock, fps: number): string {
  const period = 1000 / fps;
  const dropped = `${count(droppedFrames, 'frame')} ${droppedFrames === 1 ? 'is' : 'are'} dropped`;
  if (busLoad.worst <= 1) return dropped;
  const worst = `the worst frame takes ${(busLoad.worst * period).toFixed(1)} ms of ${period.toFixed(1)}`;
  return droppedFrames > 0 ? `${worst}, and ${dropped}` : `${worst}, though none is dropped`;
}

function describeLowestClock({ clocks, lowestClock }: Tuning): string {
  const lowest = clocks.findLast(({ speed }) => speed === lowestClock);
  if (!lowest) return 'No usual clock that the chips allow is enough.';
  return lowest.isPresent
    ? 'It is the lowest usual clock that is enough.'
    : `The lowest usual clock that is enough is ${nameOf(lowest)}.`;
}

function describeStates({ states: { worst, tried, total, notVaried } }: Tuning): string[] {
  const settings = Object.entries(worst).flatMap(([name, value]) =>
    notVaried.includes(name) ? [] : `${name}=${String(value)}`,
  );
  const among = tried === total ? `its ${total} states` : `${tried} states tried`;
  return [
    ...(total > 1 ? [`The scene is measured with ${settings.join(', ')}: the worst of ${among}.`] : []),
    ...(tried < total
      ? [
          `${count(total - tried, 'state')} of the values went untried. Fix some values with --value to try all the rest.`,
        ]
      : []),
    ...(notVaried.length > 0
      ? [
          `Not varied, for lack of cases or a range: ${listOf(notVaried.map(quote), 'and')}. Try other settings with --value.`,
        ]
      : []),
  ];
}

function drawTable({ clocks }: Tuning): string[] {
  if (clocks.length === 0) return [];
  const rows = [
    ['clock', 'enough', 'worst frame', 'mean load', 'dropped', 'fps'],
    ...clocks.map((clock) => [
      nameOf(clock),
      clock.isEnough ? 'yes' : 'no',
      percent(clock.busLoad.worst),
      percent(clock.busLoad.mean),
      String(clock.droppedFrames),
      String(clock.predictedFps),
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const [heading, ...lines] = rows.map((row) =>
    row.map((cell, column) => `  ${cell.padStart(widths[column])}`).join(' '),
  );
  return [heading, ...lines.map((line, index) => (clocks[index].isPresent ? `${line}  ← now` : line))];
}

function describeChanges({ whatIf, overload }: Tuning): string[] {
  const lines = whatIf.map(
    ({ change, isEnough, predictedFps, busLoad }) =>
      `  ${change}: ${isEnough ? 'enough' : 'better, but not enough'} (${predictedFps} fps, worst frame ${percent(busLoad.worst)})`,
  );
  if (overload?.advised) {
    const [before, after] = [overload[overload.present], overload[overload.advised]];
    lines.push(
      `  --overload ${overload.advised}: ${percent(1 - after / before)} less error in the light (RMS ${after} sRGB levels, now ${before})`,
    );
  }
  return lines.length > 0 ? ['What would help', ...lines] : [];
}

function describeDetails(tuning: Tuning): string[] {
  const { buses, outputs, breaths, costliestLayer, isEnough, limitedBy } = tuning;
  const detail = (label: string, text: string): string => `${label.padEnd(11)} ${text}`;
  return [
    ...buses.map(({ bus, speed, gap, measured }) =>
      detail(
        `Bus ${bus}`,
        `${spellSpeed(speed)}, ${gap} µs between transfers (${measured ? 'measured' : 'the model; --bus N measures'})`,
      ),
    ),
    ...outputs.map(({ name, megabitsPerSecond }) =>
      detail('Output', `${name}, up to ${megabitsPerSecond} Mbit/s of pixels`),
    ),
    detail('CPU', `${tuning.cpuMsPerFrame} ms a frame`),
    ...(costliestLayer && (!isEnough || limitedBy === 'cpu')
      ? [detail('Costliest', `"${costliestLayer.name}", ${percent(costliestLayer.share)} of the cost`)]
      : []),
    ...breaths.map((breath) => detail('Breath', describeBreath(breath))),
  ];
}

/** The model's own figures would tell the planner nothing new. */
function describeDisplayFile({ buses }: Tuning): string[] {
  if (!buses.some(({ measured }) => measured)) return [];
  return [
    'For the display file',
    '  buses:',
    ...buses.map(
      ({ bus, speed, gap, maxWrite, wire }) =>
        `    - { bus: ${bus}, speed: ${speed}, gap: ${gap}${maxWrite ? `, maxWrite: ${maxWrite}` : ''}${wire === undefined ? '' : `, wire: ${wire}`} }`,
    ),
  ];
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
