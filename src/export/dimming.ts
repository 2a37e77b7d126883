import { COMMAND, UNLOCKED, WRITE_LOCK } from '../chips/paged/page-writer.js';
import { dimmedWrite } from './step-writer.js';
import { STEP } from './steps.js';
import type { Target } from './target.js';

const UNLOCK = [2, WRITE_LOCK, UNLOCKED];

/** The steps that write every chip's current between two frames, and leave it on the page that it was on. */
export function dimmingSteps({ dimmed, canDim, isWall }: Target): Uint8Array {
  const steps = [...(canDim ? dimmed : [])].flatMap(([address, chip]) => {
    const { page, followsPicture } = chip.register;
    const recall = [STEP.recall, chip.slot];
    const write = [...(followsPicture ? recall : [STEP.load, chip.currentStep]), ...dimmedWrite(chip)];
    return [
      ...(isWall ? [STEP.address, address] : []),
      ...(page === undefined
        ? write
        : [...UNLOCK, 2, COMMAND, page, ...write, ...UNLOCK, ...recall, 2, COMMAND, 0]),
    ];
  });
  return Uint8Array.from([...steps, STEP.wait, 0]);
}
