import { exportFirmware, layer } from 'ledloom';
import { breathe, text } from 'ledloom/effects';
import { spellTime } from '../src/options/numbers.js';
import { DURATION } from './bus-times.js';
import { checkAtMost, checkGoal, percent, printTable } from './report.js';
import { SCENES } from './scenes.js';

const LEDS = 192;
/** The bytes of a hundred exports, one for each number of a readout, without the compression of repeats. */
const HUNDRED_EXPORTS = 13_527;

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

  const readout = layer(text({ template: '{number}' }), { values: { number: 0 } });
  const number = Array.from({ length: 100 }, (_, step) => step);
  const { flashBytes } = await exportFirmware(readout, {}, { vary: { number } });
  const share = flashBytes / HUNDRED_EXPORTS;
  checkGoal(
    `a readout of 0 to 99 takes half of a hundred exports or less: ${flashBytes} bytes, ${percent(share)}`,
    share <= 0.5,
  );
}
