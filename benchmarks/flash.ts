import { exportFirmware } from 'ledloom';
import { breathe } from 'ledloom/effects';
import { spellTime } from '../src/options/numbers.js';
import { DURATION } from './bus-times.js';
import { checkGoal, percent, printTable, times } from './report.js';
import { SCENES } from './scenes.js';

const LEDS = 192;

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
  checkGoal(`scrolling text takes a fifth or less: ${percent(rows[0].share)}`, rows[0].share <= 0.2);
  checkGoal(`no scene takes over 1.1 times: ${times(most)} at most`, most <= 1.1);
}
