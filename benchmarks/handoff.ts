import { type Effect, layer, stack } from 'ledloom';
import { breathe, text } from 'ledloom/effects';
import { VirtualRun } from '../src/render/virtual-run.js';
import { printTable } from './report.js';
import { WORDS } from './scenes.js';

const SCENES: Record<string, (breath: Effect) => Effect> = {
  'the whole display': (breath) => breath,
  'breathing text': (breath) => layer(breath, { mask: text('Hi') }),
  'a bar under scrolling text': (breath) =>
    stack(layer(breath, { region: [0, 10, 16, 2] }), layer(text(WORDS), { region: [0, 0, 16, 9] })),
  'a layer with an end': (breath) => layer(breath, { duration: 600_000 }),
};

/** The second minute of a scene, which is past its start. */
async function trafficOf(scene: Effect): Promise<string> {
  const run = new VirtualRun(scene, { refresh: 0 }, { duration: 120_000 }, { instant: true });
  let [transfers, busTime] = [0, 0];
  run.playback.frames$.subscribe((frame) => {
    if (frame.time < 60_000) return;
    transfers += frame.transfers;
    busTime += frame.busTime;
  });
  await run.play();
  return `${transfers.toLocaleString('en')} (${Math.round(busTime).toLocaleString('en')} ms)`;
}

export async function handoff(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, around] of Object.entries(SCENES)) {
    rows.push([
      name,
      await trafficOf(around(breathe({ handoff: 'never' }))),
      await trafficOf(around(breathe())),
    ]);
  }
  console.log('Transfers a minute, and their bus time, on a TM2673 at 400 kHz.\n');
  printTable(['breath', 'in software', 'handed off'], rows);
}
