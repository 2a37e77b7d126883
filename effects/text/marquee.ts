import { type Size, type TextBlock, nextStep } from '../../src/index.js';
import { type Motion, type MotionOptions, homeOf, isVertical } from './motion.js';

/**
 * Stands if the block fits. Else it comes in at one edge and leaves by the other, a pixel a step.
 * `arrival` is the time that the letters of a standing block take to enter.
 */
export function marquee(block: TextBlock, stage: Size, options: MotionOptions, arrival = 0): Motion {
  const { direction, scroll, gap, loop, speed } = options;
  const vertical = isVertical(direction);
  const isForwards = direction === 'right' || direction === 'down';
  const [length, room] = vertical ? [block.height, stage.height] : [block.width, stage.width];
  const moves = block.width > 0 && (scroll === 'always' || (scroll === 'auto' && length > room));
  const lap = length + (loop ? (gap ?? room) : room);
  const [homeX, homeY] = homeOf(block, stage, options);
  const stepTime = 1000 / speed;
  return {
    moves,
    isVertical: vertical,
    passTime: arrival + lap * stepTime,
    stepsAt: (time) => time / stepTime,
    nextStep: (time) => nextStep(time, stepTime),
    glidesAt: () => moves,
    eachCopy(steps, place) {
      if (!moves) return place(homeX, homeY);
      const newest = loop ? Math.floor(steps / lap) : 0;
      // At the first step, the first pixel is in.
      for (
        let copy = newest, entered = (loop ? steps % lap : steps) + 1;
        copy >= 0 && entered < room + length;
        copy--, entered += lap
      ) {
        const along = isForwards ? entered - length : room - entered;
        if (vertical) place(homeX, along);
        else place(along, homeY);
      }
    },
  };
}
