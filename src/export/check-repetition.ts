import { random } from '../base/numbers.js';
import { NUDGE } from '../base/time.js';
import { Framebuffer } from '../graphics/framebuffer.js';
import type { Size } from '../graphics/geometry.js';
import { type Node, paintHeld } from '../timeline/nodes/node.js';
import type { Repetition } from '../timeline/nodes/repetition.js';

const SAMPLES = 16;
/** Half a step of a duty. */
const TOLERANCE = 0.5 / 255;
/** Over how many ms a picture is checked to stand still. */
const STILL_SPAN = 10_000;

/** How a scene says that it repeats, if drawing it bears that out. An end needs no proof. */
export function verifiedRepetition(node: Node, size: Size): Repetition | undefined {
  const { repetition } = node;
  if (!repetition || node.duration < Infinity) return repetition;
  // Trails take a pass to build up.
  const { from, period } = repetition;
  return [repetition, { from: from + period, period }].find((each) => repeats(node, each, size));
}

/** Whether some drawings are the same a period later. They are densest at the beginning, where an intro would be. */
export function repeats(node: Node, { from, period }: Repetition, { width, height }: Size): boolean {
  const pictureAt = (time: number): Float32Array => {
    const frame = new Framebuffer(width, height);
    paintHeld(node, frame, time + NUDGE);
    return frame.data;
  };
  for (let sample = 0; sample < SAMPLES; sample++) {
    const time = from + (period || STILL_SPAN) * ((sample + random(sample)) / SAMPLES) ** 2;
    const [first, later] =
      period > 0 ? [pictureAt(time), pictureAt(time + period)] : [pictureAt(from), pictureAt(time)];
    if (first.some((light, index) => Math.abs(light - later[index]) > TOLERANCE)) return false;
  }
  return true;
}
