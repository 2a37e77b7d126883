import { lerp } from '../../base/numbers.js';

/**
 * A damped spring that is released at 0 and overshoots 1 `swings` times. The first overshoot is `bounce`, and each
 * later one is `bounce` times the previous one. A real spring never rests, so the last swing ends exactly on 1.
 */
export function spring(bounce: number, swings: number): (progress: number) => number {
  const decay = -Math.log(bounce);
  const turningPoint = (turn: number): number => (turn > swings ? 1 : 1 - (-bounce) ** turn);
  return (progress) => {
    if (progress <= 0) return 0;
    if (progress >= 1) return 1;
    const turn = Math.floor(progress * (swings + 1));
    const within = progress * (swings + 1) - turn;
    const angle = Math.PI * within;
    const left = bounce ** within * (Math.cos(angle) + (decay / Math.PI) * Math.sin(angle));
    return lerp(turningPoint(turn), turningPoint(turn + 1), (1 - left) / (1 + bounce));
  };
}
