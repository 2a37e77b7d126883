import { type Stage, clamp, random } from '../../src/index.js';
import { seededNoise, wrap } from './field.js';
import { coarseSampler } from './levels.js';

/** How high it burns between the tongues, as a share of the reach. */
const BED = 0.22;
/** Points of the outline for each pixel, so that a tongue sways smoothly. */
const DETAIL = 8;
const COLUMNS_PER_SPARK = 8;

/**
 * The heat of each pixel of a fire, from 0 to 1, for a time in seconds and a reach as a share of the height. It is
 * an outline of tongues, bent by a rising draught: noise alone has no tips, and on few LEDs makes a mound.
 */
export function flames(
  { width, height, ring }: Stage,
  seed: number,
): (t: number, reach: number) => Float32Array {
  const noiseAt = seededNoise(seed);
  const usualTongue = 4.2 + height / 9;
  // A ring has a whole number of tongues, so that the outline repeats at its seam.
  const tongues = Math.max(1, Math.round(width / usualTongue));
  const tongue = ring ? width / tongues : usualTongue;
  // A tip that is thinner than a pixel does not show, which costs a low display much of its flames.
  const usualHeight = 1.05 + Math.min(0.3, 1.8 / height);
  const sampleDraught = coarseSampler({ width, height, ring }, tongue / 3, tongue / 2);
  const heat = new Float32Array(width * height);
  // The outline is longer than the stage is wide, since the draught bends it in from the sides.
  const margin = Math.ceil(tongue);
  const outline = new Float32Array((width + 2 * margin) * DETAIL);

  const shapeOutline = (t: number): void => {
    outline.fill(BED);
    const half = 0.62 * tongue * DETAIL;
    for (let index = -1; index * tongue < width + tongue; index++) {
      const own = 3 * (ring ? wrap(index, tongues) : index);
      const centre = (margin + (index + 0.5 + 0.3 * noiseAt(own, 20, t * 0.5)) * tongue) * DETAIL;
      const tall = usualHeight + 0.36 * noiseAt(own, 40, t * 1.5);
      const end = Math.min(outline.length, centre + half);
      for (let at = Math.max(0, Math.ceil(centre - half)); at < end; at++) {
        outline[at] = Math.max(outline[at], tall * (1 - Math.abs(at - centre) / half));
      }
    }
  };

  const burn = (t: number, reach: number): void => {
    const draught = sampleDraught((x, y) => noiseAt(x / tongue / 1.2, y / tongue / 1.6 + t * 1.7, t * 0.5));
    for (let y = 0, pixel = 0; y < height; y++) {
      const up = (1 - (y + 0.6) / height) / reach;
      const bend = 0.45 * tongue * Math.min(1, 0.2 + up);
      for (let x = 0; x < width; x++, pixel++) {
        const top = outline[((margin + x + 0.5 + bend * draught[pixel]) * DETAIL) | 0];
        heat[pixel] = 0.85 * (top - up) + 0.16 * (1 - up) + 0.2 * up * draught[pixel];
      }
    }
  };

  const throwSparks = (t: number, reach: number): void => {
    for (let spark = 0; spark < width / COLUMNS_PER_SPARK; spark++) {
      const flights = t / (0.9 + 0.7 * random(seed, spark, -1)) + random(seed, spark, -2);
      const age = flights % 1;
      const sway = 0.3 * tongue * Math.sin(age * 5 + spark);
      const x = Math.floor(random(seed, spark, Math.floor(flights)) * width + sway);
      const y = Math.floor(height * (1 - reach * (0.7 + 0.8 * age)));
      if (x < 0 || x >= width || y < 0 || y >= height) continue;
      heat[y * width + x] = Math.max(heat[y * width + x], 0.55 * (1 - age * age) * clamp(reach * 3));
    }
  };

  return (t, reach) => {
    if (!(reach > 0)) return heat.fill(0);
    shapeOutline(t);
    burn(t, reach);
    // On a few rows, a spark would be taken for a flame.
    if (height > 4) throwSparks(t, reach);
    return heat;
  };
}
