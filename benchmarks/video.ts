import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { inScratchFolder, runNode } from './processes.js';
import { checkGoal, median, printTable, times } from './report.js';

const STARTS = 5;
/** Clips are whole repeats of one this long, since encoding an hour takes minutes. */
const PIECE_SECONDS = 10;

const FIRST_FRAME = `
  import { openDisplay, play } from './dist/index.js';
  import { video } from './dist/effects.js';
  const scene = video(process.argv[1], { from: Number(process.argv[2]) });
  play(scene, await openDisplay({ emulate: true })).frames$.subscribe(() => {
    console.log(performance.now());
    process.exit();
  });`;

// What is kept is measured after two collections, since buffers are freed one collection late.
const WHOLE_CLIP = `
  import { execFileSync } from 'node:child_process';
  import { loadVideo, render } from './dist/index.js';
  const peak = { kept: 0, node: 0, ffmpeg: 0 };
  function measure() {
    gc();
    gc();
    const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
    const processes = execFileSync('ps', ['-A', '-o', 'ppid=,rss=,comm='], { encoding: 'utf8' });
    const kilobytes = new RegExp('^ *' + process.pid + ' +(\\\\d+) .*ffmpeg', 'm').exec(processes)?.[1] ?? 0;
    for (const [key, bytes] of [['kept', heapUsed + arrayBuffers], ['node', rss], ['ffmpeg', kilobytes * 1024]])
      peak[key] = Math.max(peak[key], bytes / 2 ** 20);
  }
  await render({
    async load(stage) {
      const clip = await loadVideo(process.argv[1], stage);
      let due = 0;
      const draw = (frame, time) => {
        clip.draw(frame, time);
        if (time > due) (measure(), (due += clip.duration / 10));
      };
      return { ...clip, draw };
    },
  });
  console.log(JSON.stringify(Object.values(peak)));`;

async function ffmpeg(...args: string[]): Promise<void> {
  await promisify(execFile)('ffmpeg', ['-v', 'error', ...args]);
}

/** An H.264 clip of a minute, and one of an hour. */
async function encodeClips(folder: string, size: string): Promise<string[]> {
  const piece = join(folder, `${size}.mp4`);
  const pattern = `testsrc2=s=${size}:r=30:d=${PIECE_SECONDS}`;
  await ffmpeg('-f', 'lavfi', '-i', pattern, '-preset', 'veryfast', '-g', '60', '-b:v', '200k', piece);
  return Promise.all(
    [60, 3600].map(async (seconds) => {
      const file = join(folder, `${size}-${seconds}.mp4`);
      await ffmpeg('-stream_loop', String(seconds / PIECE_SECONDS - 1), '-i', piece, '-c', 'copy', file);
      return file;
    }),
  );
}

async function run(program: string, ...args: string[]): Promise<unknown> {
  const flags = ['--expose-gc', '--input-type=module', '-e', program];
  return JSON.parse(await runNode([...flags, ...args], { PATH: process.env.PATH ?? '' }));
}

async function firstFrames(folder: string): Promise<void> {
  const [minute, hour] = await encodeClips(folder, '1280x720');
  const cases = [
    { name: 'a minute', file: minute, from: 0, taken: [] as number[] },
    { name: 'an hour', file: hour, from: 0, taken: [] as number[] },
    { name: 'an hour, from its middle', file: hour, from: 1_801_000, taken: [] as number[] },
  ];
  for (let round = 0; round < STARTS; round++)
    for (const { file, from, taken } of cases) taken.push(Number(await run(FIRST_FRAME, file, String(from))));
  const medians = cases.map(({ taken }) => median(taken));
  printTable(
    ['720p30 H.264', "from Node's start to the first frame"],
    cases.map(({ name }, index) => [name, `${medians[index].toFixed(0)} ms`]),
  );
  const growth = Math.max(...medians) / medians[0];
  checkGoal(`an hour starts in twice the time of a minute at most: ${times(growth)}`, growth <= 2);
}

async function memory(folder: string): Promise<void> {
  const peaks: number[][] = [];
  for (const file of await encodeClips(folder, '96x54'))
    peaks.push((await run(WHOLE_CLIP, file)) as number[]);
  console.log();
  printTable(
    ['96x54 at 30 fps, rendered whole', 'kept by ledloom', "Node's process", "ffmpeg's process"],
    ['a minute', 'an hour'].map((name, index) => [
      name,
      ...peaks[index].map((peak) => `${peak.toFixed(1)} MB`),
    ]),
  );
  const growth = peaks[1][0] / peaks[0][0];
  checkGoal(`an hour keeps a fifth more memory than a minute at most: ${times(growth)}`, growth <= 1.2);
}

export function video(): Promise<void> {
  return inScratchFolder(async (folder) => {
    await firstFrames(folder);
    await memory(folder);
  });
}
