import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import { inScratchFolder, runNode } from './processes.js';
import { checkGoal, printTable, times } from './report.js';

const [WIDTH, HEIGHT, DISTINCT_FRAMES] = [480, 270, 50];

const LOAD = `
  import { loadImage } from './dist/index.js';
  const began = performance.now();
  const { frames } = await loadImage(process.argv[1], { width: 16, height: 12 }, { fit: 'contain' });
  const megabytes = /VmHWM:\\s*(\\d+)/.exec(process.platform === 'linux' ? fs.readFileSync('/proc/self/status') : '')?.[1];
  console.log(JSON.stringify([frames.length, performance.now() - began, (megabytes ?? process.resourceUsage().maxRSS) / 1024]));`;

/** Rolling bands of colour, in which every pixel changes in every frame. */
function encodeClip(): Promise<Buffer> {
  const pixels = Buffer.alloc(WIDTH * HEIGHT * DISTINCT_FRAMES * 3);
  for (let at = 0; at < pixels.length; at++) {
    const [x, row] = [Math.floor(at / 3) % WIDTH, Math.floor(at / 3 / WIDTH)];
    pixels[at] =
      128 + 127 * Math.sin(x / 30 + (row % HEIGHT) / 45 + Math.floor(row / HEIGHT) / 2 + 2 * (at % 3));
  }
  const raw = { width: WIDTH, height: HEIGHT * DISTINCT_FRAMES, channels: 3, pageHeight: HEIGHT } as const;
  return sharp(pixels, { raw }).gif({ effort: 1, dither: 0, delay: 40 }).toBuffer();
}

/** Encoding thousands of frames takes minutes, so the encoded ones are repeated. */
function lengthened(clip: Buffer, frames: number): Buffer {
  const firstFrame = clip.indexOf(Buffer.of(0x21, 0xf9, 0x04));
  const repeats = new Array<Buffer>(frames / DISTINCT_FRAMES).fill(clip.subarray(firstFrame, -1));
  return Buffer.concat([clip.subarray(0, firstFrame), ...repeats, clip.subarray(-1)]);
}

export function images(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const clip = await encodeClip();
    const results: number[][] = [];
    for (const frames of [500, 5000]) {
      const file = join(folder, `${frames}.gif`);
      const bytes = lengthened(clip, frames);
      await writeFile(file, bytes);
      const result = JSON.parse(await runNode(['--input-type=module', '-e', LOAD, file])) as number[];
      results.push([...result, bytes.length / 2 ** 20]);
    }
    printTable(
      ['frames of 480x270', 'file', 'load', 'peak memory of the process'],
      results.map(([frames, ms, peak, size]) => [
        frames,
        `${size.toFixed(0)} MB`,
        `${(ms / 1000).toFixed(2)} s`,
        `${peak.toFixed(0)} MB`,
      ]),
    );
    const growth = results[1][1] / results[0][1];
    checkGoal(`ten times the frames take ten times the time at most: ${times(growth)}`, growth <= 10);
  });
}
