import { lerp } from '../../base/numbers.js';

/**
 * A damped spring that is let go at 0 and swings past 1 `swings` times: first by `bounce` of the distance, and
 * then each time by that share of the time before. A real one never rests, so the last swing ends on 1 itself.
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
