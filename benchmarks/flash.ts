import { exportFirmware, layer } from 'ledloom';
import { breathe, text } from 'ledloom/effects';
import { spellTime } from '../src/options/numbers.js';
import { DURATION } from './bus-times.js';
import { checkAtMost, checkGoal, percent, printTable } from './report.js';
import { SCENES } from './scenes.js';

const LEDS = 192;
/** The bytes that the first revision of the header took: for each scene, and for a hundred exports of a number. */
const FIRST_REVISION: Readonly<Record<string, number>> = {
  text: 5997,
  sprite: 8447,
  fade: 3518,
  gif: 1367,
  plasma: 88_025,
  breath: 172,
  readout: 13_527,
};

export async function flash(): Promise<void> {
  const rows = [];
  for (const [name, scene] of Object.entries(SCENES)) {
    const { flashBytes } = await exportFirmware(scene, {}, { duration: DURATION });
    // An array has a frame only where the picture changes, and no times. It cannot hand a breath to the chip.
    const { frames } = await exportFirmware(
      name === 'breath' ? breathe({ handoff: 'never' }) : scene,
      {},
      { duration: DURATION },
    );
    rows.push({ name, flashBytes, arrays: frames * LEDS, share: flashBytes / (frames * LEDS) });
  }
  console.log(`Bytes of flash for ${spellTime(DURATION)} on a TM2673.\n`);
  printTable(
    ['scene', 'export', 'frame arrays', 'share'],
    rows.map(({ name, flashBytes, arrays, share }) => [name, flashBytes, arrays, percent(share)]),
  );
  const most = Math.max(...rows.map(({ share }) => share));
  checkAtMost('scrolling text, of its arrays', rows[0].share, { goal: 0.2, ceiling: 0.106 }, percent);
  checkAtMost('the worst scene, of its arrays', most, { goal: 1.1, ceiling: 0.78 }, percent);
  const growth = Math.max(...rows.map(({ name, flashBytes }) => flashBytes / FIRST_REVISION[name]));
  checkGoal(`no scene takes over 102% of the first revision: ${percent(growth)} at most`, growth <= 1.02);

  const readout = layer(text({ template: '{number}' }), { values: { number: 0 } });
  const number = Array.from({ length: 100 }, (_, step) => step);
  const { flashBytes } = await exportFirmware(readout, {}, { vary: { number } });
  const share = flashBytes / FIRST_REVISION.readout;
  checkGoal(
    `a readout of 0 to 99 takes half of a hundred exports or less: ${flashBytes} bytes, ${percent(share)}`,
    share <= 0.5,
  );
}
