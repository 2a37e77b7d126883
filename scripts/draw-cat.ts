// Makes assets/cat.gif, the demo's animation.
import sharp from 'sharp';

const COLORS: Readonly<Record<string, readonly number[]>> = {
  '#': [255, 214, 150],
  '+': [190, 120, 60],
  '.': [0, 0, 0],
};

const BODY = `
  .#.....#........
  .##...##........
  .#######........
  .#.###.#........
  .#######........
  ..##+##.........
  ...+++..........
  ..+####+........
  ..######+.......
  ..#######+......
  ..#+#+####......
  ..#.#.####......`;

type Dots = readonly (readonly [x: number, y: number])[];

// prettier-ignore
const TAILS: readonly Dots[] = [
  [[10, 11], [11, 11], [12, 10], [12, 9], [12, 8], [11, 7], [11, 6]],
  [[10, 11], [11, 11], [12, 10], [13, 9], [13, 8], [13, 7], [13, 6]],
  [[10, 11], [11, 11], [12, 11], [13, 10], [14, 9], [14, 8], [15, 7]],
];
// prettier-ignore
const EYES: Dots = [[2, 3], [6, 3]];

const POSES = [
  { tail: 0, delay: 300 },
  { tail: 1, delay: 140 },
  { tail: 2, delay: 300 },
  { tail: 1, delay: 140 },
  { tail: 0, delay: 300 },
  { tail: 0, delay: 140, blinks: true },
  { tail: 1, delay: 140 },
  { tail: 2, delay: 300 },
  { tail: 1, delay: 140 },
];

const pixels = POSES.flatMap(({ tail, blinks }) => {
  const rows = BODY.trim()
    .split(/\s+/)
    .map((row) => Array.from(row));
  for (const [x, y] of TAILS[tail]) rows[y][x] = '#';
  for (const [x, y] of blinks ? EYES : []) rows[y][x] = '+';
  return rows.flat().flatMap((mark) => COLORS[mark]);
});

await sharp(Uint8Array.from(pixels), {
  raw: { width: 16, height: 12 * POSES.length, pageHeight: 12, channels: 3 },
})
  .gif({ delay: POSES.map(({ delay }) => delay), loop: 0, dither: 0 })
  .toFile('assets/cat.gif');
