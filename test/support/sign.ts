import { type SignOptions, createSign } from 'ledloom';
import { sprite } from 'ledloom/effects';
import { playing } from './virtual-display.js';

/** A dot in the top row, which tells by its place what is showing. */
export const dot = (x: number) => sprite('#', { position: [x, 0] });

export async function signOn(scene = dot(0), options: SignOptions = {}) {
  const run = await playing(scene, {}, { stayOpen: true });
  const sign = createSign(run.player, { transition: 'cut', stillDuration: 1000, ...options });
  const dotAt = (time: number) => (run.runTo(time), run.display.snapshot().toString().indexOf('#'));
  return { ...run, sign, dotAt, dotsAt: (...times: number[]) => times.map(dotAt) };
}
