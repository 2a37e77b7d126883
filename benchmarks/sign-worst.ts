import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { request } from 'node:http';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ApiState } from '../server/remote/remote.js';
import { PICTURES, ideographs, makeHeavyAssets } from './heavy-assets.js';
import { LEDLOOM, inScratchFolder } from './processes.js';
import { checkAtMost, checkGoal, printTable } from './report.js';

const LONGEST_WAIT = 1000;
const MOST_MEGABYTES = 400;
const PROBE_INTERVAL = 10;
/** It changes in each frame and lies over every page, so a gap in the trace is a frame that had to wait. */
const TICKER = { effect: 'plasma', speed: 5, region: [0, 9, 16, 3] };

interface Case {
  readonly name: string;
  /** The layers of each page. */
  readonly pages: readonly (readonly object[])[];
  /** How long each page shows, in ms. */
  readonly turn?: number;
  /** Whether all are sent at once, as retained messages come, and not one after another. */
  readonly atOnce?: boolean;
  /** With fewer names than pages, later ones take the place of earlier ones. */
  readonly names?: number;
  /** The ms between one answer and the next request. */
  readonly pause?: number;
  /** Set once the pages are there. */
  readonly values?: object;
}

function many<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

const life = (interval: string): object => ({ effect: 'life', generations: 10_000, interval, start: '1s' });
const sprite = (src: string): object => ({ effect: 'sprite', src });
const video = (src: string): object => ({ effect: 'video', src, plays: 'forever' });
const words = (text: unknown, font: string, size?: number): object => ({ effect: 'text', text, font, size });
const particles = (count: number, size: unknown): object => ({
  effect: 'particles',
  preset: 'snow',
  count,
  size,
  start: '1s',
});

const CASES: readonly Case[] = [
  { name: 'nothing heavy', pages: [[]], turn: 5000 },
  { name: '45 layers of life, from 1 s on', pages: [many(45, () => life('0.001ms'))], turn: 5000 },
  {
    name: 'pages of 1 to 32 layers of slower life',
    pages: many(6, (step) => many(2 ** step, () => life('0.05ms'))),
    turn: 2000,
  },
  {
    name: '32 pages of life that is slow from its start, at once',
    pages: many(32, (page) => many(1 + (page % 8), () => ({ ...life('0.05ms'), start: 0 }))),
    atOnce: true,
  },
  {
    name: 'pages of 1 to 32 layers of 10,000 large particles',
    pages: many(6, (step) => many(2 ** step, () => particles(10_000, 100))),
    turn: 2000,
  },
  { name: '45 layers of 10,000 small particles', pages: [many(45, () => particles(10_000, 1))], turn: 5000 },
  {
    name: '24 layers with the widest glow',
    pages: [many(24, () => ({ effect: 'plasma', filters: [{ glow: 16 }] }))],
    turn: 3000,
  },
  {
    name: 'the longest trails at speed 100, over 45 layers',
    pages: [
      [
        {
          layers: many(45, () => ({ effect: 'fire' })),
          filters: [{ trails: '10s' }],
          speed: 100,
          start: '1s',
        },
      ],
    ],
    turn: 5000,
  },
  {
    name: 'the longest trails at speed 100, over 20 layers that glow',
    pages: [
      [
        {
          layers: many(20, () => ({ effect: 'plasma', filters: [{ glow: 16 }] })),
          filters: [{ trails: '10s' }],
          speed: 100,
          start: '1s',
        },
      ],
    ],
    turn: 5000,
  },
  { name: '3,900 characters at size 256', pages: [[words(ideographs(3900), 'outline.woff', 256)]] },
  {
    name: 'a live value of 1,000 characters at size 256',
    pages: [[words({ live: 'words' }, 'outline.woff', 256)]],
    values: { words: ideographs(1000) },
  },
  {
    name: '45 layers of a live value of 1,000 characters',
    pages: [many(45, (layer) => words({ live: 'words' }, 'outline.woff', 12 + layer))],
    values: { words: ideographs(1000) },
  },
  {
    name: 'a live value of 1,000 characters in the built-in font',
    pages: [[words({ live: 'words' }, 'auto')]],
    values: { words: ideographs(1000) },
  },
  {
    name: '45 layers of letters that enter, at size 256 and scale 32',
    pages: [
      many(45, () => ({
        ...words('Hello', 'outline.woff', 256),
        scale: 32,
        scroll: 'never',
        enter: { fade: true },
      })),
    ],
    turn: 3000,
  },
  {
    name: '32 pages of a live value of 1,000 characters, at sizes from 12 to 43',
    pages: many(32, (page) => [words({ live: 'words' }, 'outline.woff', 12 + page)]),
    values: { words: ideographs(1000) },
  },
  {
    name: '32 pages of a live value of 450 characters, at sizes from 12 to 43',
    pages: many(32, (page) => [words({ live: 'words' }, 'outline.woff', 12 + page)]),
    values: { words: ideographs(450) },
  },
  {
    name: 'pages of 15 to 3,840 characters at size 48',
    pages: many(9, (step) => [words(ideographs(15 * 2 ** step, 2000 * step), 'outline.woff', 48)]),
  },
  {
    name: '32 pages in one outline font',
    pages: many(32, (page) => [words(ideographs(9, 9 * page), 'outline.woff')]),
  },
  {
    name: '32 pages in one 4 MB BDF font',
    pages: many(32, (page) => [words(ideographs(9, 9 * page), 'bitmap.bdf')]),
  },
  { name: '10 sprites of one 2000x2000 PNG', pages: [many(10, () => sprite('large-0.png'))] },
  {
    name: '32 pages, each of its own 2000x2000 PNG',
    pages: many(PICTURES, (page) => [sprite(`large-${page}.png`)]),
  },
  {
    name: 'the same, all at once',
    pages: many(PICTURES, (page) => [sprite(`large-${page}.png`)]),
    atOnce: true,
  },
  {
    name: '8 pages of a 4000x3000 JPEG, at once',
    pages: many(8, () => [{ effect: 'image', src: 'photo.jpg' }]),
    atOnce: true,
  },
  {
    name: 'one page, given 32 such PNGs in turn',
    pages: many(PICTURES, (page) => [sprite(`large-${page}.png`)]),
    names: 1,
    pause: 300,
  },
  {
    name: '22 pages, given 96 PNGs of 700x700 in turn',
    pages: many(96, (page) => [sprite(`medium-${page % PICTURES}.png`)]),
    names: 22,
  },
  {
    name: '32 pages, each of its own 700x700 PNG',
    pages: many(PICTURES, (page) => [sprite(`medium-${page}.png`)]),
  },
  { name: '4 pages of a GIF of 150 frames', pages: many(4, () => [{ effect: 'image', src: 'long.gif' }]) },
  { name: '4 pages of video in 360p', pages: many(4, () => [video('360p.mp4')]), turn: 2000 },
  { name: '16 videos in 1080p on one page', pages: [many(16, () => video('1080p.mp4'))] },
  { name: '4 pages of video in 2160p', pages: many(4, () => [video('2160p.mp4')]), turn: 2000 },
  {
    name: 'a video in 1080p, fonts, and then pictures until it is full',
    pages: [
      [video('1080p.mp4')],
      [words(ideographs(100), 'outline.woff')],
      [words(ideographs(100), 'bitmap.bdf')],
      ...many(29, (page) => [sprite(`medium-${page}.png`)]),
    ],
  },
];

interface Result {
  readonly outcome: string;
  /** The first reason for which content was refused or taken off. */
  readonly reason: string | undefined;
  readonly loadTime: number;
  readonly requestWait: number;
  readonly requestCpu: number;
  readonly frameWait: number;
  readonly megabytes: number;
}

/** Empty for a process that has ended. */
function procFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

function megabytesOf(pid: number, key: 'VmRSS' | 'VmHWM'): number {
  return Number(new RegExp(`^${key}:\\s*(\\d+)`, 'm').exec(procFile(pid, 'status'))?.[1] ?? 0) / 1024;
}

function residentWithChildren(pid: number): number {
  const children = procFile(pid, `task/${pid}/children`).split(' ').filter(Boolean).map(Number);
  // Until it has started its own program, a child shares its parent's memory.
  const decoders = children.filter((child) => procFile(child, 'cmdline') !== procFile(pid, 'cmdline'));
  return decoders.reduce((sum, child) => sum + residentWithChildren(child), megabytesOf(pid, 'VmRSS'));
}

/** The ms for which the main thread has run. Unlike a wait, that does not grow when the machine is busy. */
function cpuTimeOf(pid: number): number {
  return Number(procFile(pid, 'schedstat').split(' ')[0]) / 1e6;
}

function call(url: string, route: string, body?: object): Promise<{ status: number; text: string }> {
  const [method, path] = route.split(' ');
  return new Promise((resolve, reject) => {
    request(new URL(path, url), { method, agent: false }, (response) =>
      resolve(textOf(response).then((text) => ({ status: response.statusCode ?? 500, text }))),
    )
      .on('error', reject)
      .end(JSON.stringify(body));
  });
}

/** Asks for the state again and again while `work` goes on, and samples the memory. */
async function probed<T>(
  url: string,
  pid: number,
  work: Promise<T>,
): Promise<T & Pick<Result, 'requestWait' | 'requestCpu' | 'megabytes'>> {
  const worst = { requestWait: 0, requestCpu: 0, megabytes: 0 };
  const sampler = setInterval(() => {
    worst.megabytes = Math.max(worst.megabytes, residentWithChildren(pid), megabytesOf(pid, 'VmHWM'));
  }, PROBE_INTERVAL);
  const done = new AbortController();
  const probe = async (): Promise<void> => {
    while (!done.signal.aborted) {
      const [began, cpu] = [performance.now(), cpuTimeOf(pid)];
      await call(url, 'GET /api/state');
      worst.requestWait = Math.max(worst.requestWait, performance.now() - began);
      worst.requestCpu = Math.max(worst.requestCpu, cpuTimeOf(pid) - cpu);
      await sleep(PROBE_INTERVAL);
    }
  };
  const [result] = await Promise.all([work.finally(() => done.abort()), probe()]).finally(() =>
    clearInterval(sampler),
  );
  return { ...result, ...worst };
}

/** Sends the pages, and lets each that is accepted have its turn. */
async function show(
  url: string,
  { pages, turn = 500, atOnce, names = pages.length, pause = 0, values }: Case,
): Promise<Pick<Result, 'outcome' | 'reason' | 'loadTime'>> {
  const refusals: string[] = [];
  let loadTime = 0;
  const put = async (layers: readonly object[], index: number): Promise<void> => {
    const began = performance.now();
    const body = { layer: { layers: [...layers, TICKER] }, duration: `${turn}ms` };
    const { status, text } = await call(url, `PUT /api/pages/p${index % names}`, body);
    loadTime = Math.max(loadTime, performance.now() - began);
    if (status >= 500) throw new Error(`The sign failed with ${status}: ${text}`);
    if (status >= 300) refusals.push((JSON.parse(text) as { error: string }).error);
  };
  if (atOnce) await Promise.all(pages.map(put));
  else for (const [index, layers] of pages.entries()) await put(layers, index).then(() => sleep(pause));
  const state = async (): Promise<ApiState> =>
    JSON.parse((await call(url, 'GET /api/state')).text) as ApiState;
  const { pages: before } = await state();
  // It is no matter if that page has been taken off meanwhile.
  if (before.length > 0) await call(url, 'PATCH /api/display', { page: before[0].name });
  const answer = values && (await call(url, 'PATCH /api/values', values));
  if (answer && answer.status >= 300) throw new Error(`The values were refused: ${answer.text}`);
  await sleep(before.length * turn + 2000);
  const { pages: left, faults } = await state();
  const taken = pages.length - refusals.length;
  const takenOff = Math.min(names, taken) - left.length;
  const counts = { accepted: taken - takenOff, refused: refusals.length, 'taken off': takenOff };
  const outcome = Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([what, count]) => (pages.length > 1 ? `${count} ${what}` : what))
    .join(', ');
  return { outcome, reason: refusals.at(0) ?? faults.at(0), loadTime };
}

function longestGapIn(trace: string): number {
  const times = Array.from(trace.matchAll(/"t":([\d.]+),/g), ([, time]) => Number(time));
  // The first second has the chip's set-up and the loading of the scene.
  const later = times.filter((time) => time > times[0] + 1000);
  return later.slice(1).reduce((longest, time, index) => Math.max(longest, time - later[index]), 0);
}

async function measure(assets: string, folder: string, each: Case): Promise<Result> {
  const [scene, trace, state] = ['scene.yaml', 'trace.jsonl', 'state.json'].map((name) => join(folder, name));
  await writeFile(scene, JSON.stringify({ values: { words: 'Hi' }, layers: [TICKER] }));
  const args = ['serve', scene, '--port', '0', '--assets', assets, '--trace', trace, '--state', state];
  const child = spawn(process.execPath, [LEDLOOM, ...args], {
    env: { LEDLOOM_MEMORY: '512MB', PATH: process.env.PATH },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const log = textOf(child.stderr);
  const closed = once(child, 'close');
  const run = async (): Promise<Omit<Result, 'frameWait'>> => {
    const url = await new Promise<string>((resolve, reject) => {
      child.stdout.on('data', (text: Buffer) => /http:\S+/.exec(String(text))?.map(resolve));
      void log.then((text) => reject(new Error(`The sign did not start: ${text}`)));
    });
    await sleep(1500);
    return probed(url, child.pid as number, show(url, each));
  };
  const result = await run().finally(() => {
    child.kill();
    return closed;
  });
  return { ...result, frameWait: longestGapIn(await readFile(trace, 'latin1')) };
}

/** The heaviest content that requests can ask for, each kind on a fresh `ledloom serve` that is told of 512 MB. */
export function signWorst(): Promise<void> {
  return inScratchFolder(async (folder) => {
    const assets = join(folder, 'assets');
    await mkdir(assets);
    await makeHeavyAssets(assets);
    const results: (Result & Pick<Case, 'name'>)[] = [];
    const only = new RegExp(process.env.CASE ?? '');
    for (const each of CASES.filter(({ name }) => only.test(name)))
      results.push({
        name: each.name,
        ...(await measure(assets, await mkdtemp(join(folder, 'run-')), each)),
      });

    const ms = (time: number): string => `${time.toFixed(0)} ms`;
    printTable(
      [
        'content',
        'outcome',
        'its answer',
        'a frame waits',
        'another request waits',
        'CPU in that',
        'resident',
      ],
      results.map((result) => [
        result.name,
        result.outcome,
        ...[result.loadTime, result.frameWait, result.requestWait, result.requestCpu].map(ms),
        `${result.megabytes.toFixed(0)} MB`,
      ]),
    );
    for (const { name, reason } of results) if (reason) console.log(`${name}: ${reason}`);
    console.log();
    const most = (key: 'frameWait' | 'requestWait' | 'megabytes'): number =>
      Math.max(...results.map((result) => result[key]));
    checkAtMost('the longest wait of a frame', most('frameWait'), { goal: LONGEST_WAIT }, ms);
    checkAtMost('of a request', most('requestWait'), { goal: LONGEST_WAIT }, ms);
    checkGoal(
      `the sign and its decoders stay under ${MOST_MEGABYTES} MB: ${most('megabytes').toFixed(0)} MB`,
      most('megabytes') < MOST_MEGABYTES,
    );
  });
}
