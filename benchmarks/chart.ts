import { percent } from './report.js';

const COLORS = ['#e8890c', '#39506b', '#5b7ba3', '#86a5c9', '#b3c8e0', '#9a9a9a'];
const [WIDTH, LEFT, TOP, BAR, GROUP_GAP, LONGEST] = [720, 70, 84, 11, 14, 580];

/** An SVG of horizontal bars: a group for each label, with a bar in it for each series. */
export function barChart(
  title: string,
  series: readonly string[],
  groups: readonly { label: string; shares: readonly number[] }[],
): string {
  const pitch = series.length * BAR + GROUP_GAP;
  const largest = Math.max(...groups.flatMap(({ shares }) => shares));
  const bar = (x: number, y: number, length: number, index: number, label: string): string =>
    `<rect x="${x}" y="${y}" width="${length.toFixed(1)}" height="${BAR - 1}" fill="${COLORS[index]}"/>` +
    `<text x="${(x + length + 5).toFixed(1)}" y="${y + 9}">${label}</text>`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${TOP + groups.length * pitch}" font-family="sans-serif" font-size="11">`,
    '<rect width="100%" height="100%" fill="white"/>',
    `<text x="${LEFT}" y="22" font-size="15">${title}</text>`,
    ...series.map((name, index) =>
      bar(LEFT + (index % 3) * 200, 36 + Math.floor(index / 3) * 16, 10, index, name),
    ),
    ...groups.flatMap(({ label, shares }, group) => [
      `<text x="10" y="${TOP + group * pitch + 36}" font-size="13">${label}</text>`,
      ...shares.map((share, index) =>
        bar(
          LEFT,
          TOP + group * pitch + index * BAR,
          Math.max(1, (share / largest) * LONGEST),
          index,
          percent(share),
        ),
      ),
    ]),
    '</svg>\n',
  ].join('\n');
}
