import type { Effect } from 'ledloom';
import { DEFAULT_COST, transferTime } from '../src/bus/cost.js';
import { VirtualRun } from '../src/render/virtual-run.js';
import { DURATION } from './bus-times.js';
import { checkAtLeast, printTable, times } from './report.js';
import { SCENES } from './scenes.js';

/** What each maker's own driver sends for a frame, as recorded on a stand-in bus: transfers, and bytes after the address. */
const VENDOR_FRAMES = {
  'pimoroni-scroll-phat-hd': [8, 155],
  'adafruit-charlieplex-16x9': [2, 147],
  'adafruit-13x9-rgb': [6, 361],
  'adafruit-16x8-backpack': [1, 17],
} as const;

type Board = keyof typeof VENDOR_FRAMES;

/** How many times ledloom's bus time the maker's driver takes, if it sends only the frames that change. */
async function gainOn(board: Board, scene: Effect): Promise<number> {
  const [transfers, bytes] = VENDOR_FRAMES[board];
  const frameTime = (transfers * transferTime(bytes / transfers, DEFAULT_COST)) / 1000;
  const run = new VirtualRun(scene, { board, refresh: 0 }, { duration: DURATION }, { instant: true });
  let changes = 0;
  run.playback.frames$.subscribe((frame) => (changes += Number(frame.bytes > 0)));
  await run.play();
  return (changes * frameTime) / run.playback.totals.busTime;
}

export async function boards(): Promise<void> {
  const gains = new Map<Board, Record<string, number>>();
  for (const board of Object.keys(VENDOR_FRAMES) as Board[]) {
    const byScene: Record<string, number> = {};
    for (const [name, scene] of Object.entries(SCENES)) byScene[name] = await gainOn(board, scene);
    gains.set(board, byScene);
  }
  console.log("The bus time of the maker's driver as a multiple of ledloom's, at 400 kHz.\n");
  printTable(
    ['board', ...Object.keys(SCENES)],
    [...gains].map(([board, byScene]) => [board, ...Object.values(byScene).map(times)]),
  );
  const onScroll = gains.get('pimoroni-scroll-phat-hd') ?? {};
  const least = Math.min(...Object.values(onScroll));
  checkAtLeast("text on a Scroll pHAT HD against its maker's driver", onScroll.text, { goal: 5, floor: 8.2 });
  checkAtLeast('the worst scene against that driver', least, { goal: 1, floor: 1.14 });
}
