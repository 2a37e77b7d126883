import { type Size, type TextBlock, clamp } from '../../src/index.js';
import { type Motion, type MotionOptions, homeOf, isVertical } from './motion.js';
import { paced } from './paced.js';

const USUAL_REST = 1000;

/** Shows one more character each step, and keeps the newest in view. Then it rests. */
export function typewriter(block: TextBlock, stage: Size, options: MotionOptions, perSecond: number): Motion {
  const { direction, scroll, pause = USUAL_REST, loop } = options;
  const stepTime = 1000 / perSecond;
  const [homeX, homeY] = homeOf(block, stage, options);
  const followsAcross = scroll !== 'never' && block.width > stage.width;
  const followsDown = scroll !== 'never' && block.height > stage.height && isVertical(direction);
  return {
    ...paced({ restBefore: 0, steps: Math.max(0, block.length - 1), stepTime, restAfter: pause, loop }),
    moves: block.length > 0,
    isVertical: followsDown,
    glidesAt: () => false,
    eachCopy(newest, place) {
      const [left, top, width, height] = block.boxOf(newest);
      const inView = block.isRightToLeft ? -left : stage.width - left - width;
      place(
        followsAcross ? clamp(inView, stage.width - block.width, 0) : homeX,
        followsDown ? Math.min(0, stage.height - top - height) : homeY,
        newest + 1,
      );
    },
  };
}
