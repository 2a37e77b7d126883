import type { Size, TextBlock } from '../../src/index.js';
import { type Motion, type MotionOptions, homeOf, isVertical } from './motion.js';
import { paced } from './paced.js';

/**
 * Rests with its start in view, scrolls until its end is, and rests again. What fits only rests.
 * The first rest begins after `arrival`, the time that its letters take to enter.
 */
export function endToEnd(
  block: TextBlock,
  stage: Size,
  options: MotionOptions,
  pause: number,
  arrival = 0,
): Motion {
  const { direction, scroll, speed, loop } = options;
  const vertical = isVertical(direction);
  const isForwards = direction === 'right' || direction === 'down';
  const hidden = vertical ? block.height - stage.height : block.width - stage.width;
  const steps = scroll === 'never' ? 0 : Math.max(0, hidden);
  const [homeX, homeY] = homeOf(block, stage, options);
  return {
    ...paced({ restBefore: arrival + pause, steps, stepTime: 1000 / speed, restAfter: pause, loop }),
    moves: steps > 0,
    isVertical: vertical,
    eachCopy(taken, place) {
      const along = isForwards ? taken - steps : -taken;
      if (steps === 0) place(homeX, homeY);
      else if (vertical) place(homeX, along);
      else place(along, homeY);
    },
  };
}
