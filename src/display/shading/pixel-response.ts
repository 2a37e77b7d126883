import type { Color } from '../../graphics/color.js';
import { luminance } from '../../graphics/srgb.js';
import { sharesOf } from '../tile-layout.js';
import { MONO } from '../wiring.js';
import { HALF_STEP, faintestLevelOf } from './faintest.js';
import { type Shading, whiteLevelOf } from './levels.js';
import { faintestPeakOf, isOnOff, isSwitchedOn } from './on-off.js';
import type { Sampler } from './sampler.js';

/** Levels are worked out in single precision further on, so one that only just shows here might not there. */
const PRECISION = 1 - 1e-5;

/** How the LEDs of one pixel answer a colour. */
export interface PixelResponse {
  /** The same for pixels that answer alike. */
  readonly key: string;
  readonly isOnOff: boolean;
  /** The level of its brightest LED. */
  levelOf(color: Color): number;
  /** Whether any of its LEDs is lit. `peak` is the picture's highest level on LEDs that are only on or off. */
  isLit(color: Color, peak: number): boolean;
}

interface Responses {
  /** A place without LEDs answers as the first with some, since a transform may move what is drawn there. */
  readonly responseAt: (x: number, y: number) => PixelResponse | undefined;
  readonly hasOnOff: boolean;
}

interface Led {
  readonly channel: number;
  readonly ceiling: number;
  /** The lowest duty that gives half a step of the tile's strongest LED, where white balance lowers its current. */
  readonly leastDuty: number;
}

const known = new WeakMap<Shading, Responses>();

export function responsesOf(shading: Shading): Responses {
  const responses = known.get(shading) ?? findResponses(shading);
  known.set(shading, responses);
  return responses;
}

function findResponses(shading: Shading): Responses {
  const byKey = new Map<string, PixelResponse>();
  const rows: (PixelResponse | undefined)[][] = [];
  shading.samplers.forEach((sampler, index) => {
    for (const { x, y, leds } of pixelsOf(sampler)) {
      const key = `${index}:${leds.map(({ channel }) => channel).join()}`;
      const response = byKey.get(key) ?? responseOf(key, leds, sampler, shading);
      byKey.set(key, response);
      rows[y] ??= [];
      rows[y][x] = response;
    }
  });
  const [first] = byKey.values();
  return { responseAt: (x, y) => rows[y]?.[x] ?? first, hasOnOff: shading.samplers.some(isOnOff) };
}

function pixelsOf({ tile, ceilings }: Sampler): Iterable<{ x: number; y: number; leds: Led[] }> {
  const pixels = new Map<string, { x: number; y: number; leds: Led[] }>();
  const { balanceSteps } = tile.grid;
  const scales = sharesOf(tile).map((share = 0) => (balanceSteps ? Math.round(share * balanceSteps) : 1));
  const strongest = scales.reduce((most, scale) => Math.max(most, scale), 1);
  tile.wiring.forEach((led, index) => {
    if (!led) return;
    const { x, y, channel } = led;
    const pixel = pixels.get(`${x},${y}`) ?? { x, y, leds: [] };
    pixel.leds.push({
      channel,
      ceiling: ceilings[index],
      leastDuty: Math.ceil((HALF_STEP * strongest) / scales[index]),
    });
    pixels.set(`${x},${y}`, pixel);
  });
  return pixels.values();
}

function responseOf(key: string, leds: readonly Led[], sampler: Sampler, shading: Shading): PixelResponse {
  const { transfer, minDuty, dither } = shading;
  const { threshold } = sampler.tile.grid;
  const faintest = Math.min(faintestLevelOf(sampler.tile, minDuty), whiteLevelOf(sampler, shading));
  const levelOn = ({ channel, ceiling }: Led, { r, g, b }: Color): number => {
    const light = channel === MONO ? luminance(r, g, b) : [r, g, b][channel];
    return (transfer ? transfer(light) : Math.min(light, 1)) * ceiling;
  };
  const faintestOn = ({ leastDuty }: Led): number =>
    leastDuty > Math.max(1, minDuty) ? leastDuty - HALF_STEP : faintest;
  const levelOf = (color: Color): number => Math.max(...leds.map((led) => levelOn(led, color)));
  const isLit = (color: Color, peak: number): boolean => {
    if (threshold === undefined) return leds.some((led) => levelOn(led, color) * PRECISION > faintestOn(led));
    const level = levelOf(color) * PRECISION;
    if (peak * PRECISION <= faintestPeakOf(sampler)) return level > faintestPeakOf(sampler);
    // A dithering pattern leaves holes in all but the brightest.
    return isSwitchedOn(level, peak, dither ? 1 : threshold);
  };
  return { key, isOnOff: isOnOff(sampler), levelOf, isLit };
}
