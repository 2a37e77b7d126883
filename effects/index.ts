import type { EffectType } from '../src/index.js';
import { bars } from './bars.js';
import { blink } from './blink.js';
import { breathe } from './breathe.js';
import { canvas } from './canvas.js';
import { clock } from './clock.js';
import { comet } from './comet.js';
import { countdown } from './countdown.js';
import { fire } from './fire.js';
import { gradient } from './gradient.js';
import { icon } from './icon.js';
import { image } from './image.js';
import { life } from './life.js';
import { message } from './message.js';
import { meter } from './meter.js';
import { noise } from './noise.js';
import { particles } from './particles.js';
import { plasma } from './plasma.js';
import { rain } from './rain.js';
import { rainbow } from './rainbow.js';
import { ripple } from './ripple.js';
import { shader } from './shader.js';
import { shapes } from './shapes.js';
import { solid } from './solid.js';
import { sparkline } from './sparkline.js';
import { sprite } from './sprite.js';
import { stream } from './stream.js';
import { text } from './text.js';
import { twinkle } from './twinkle.js';
import { video } from './video.js';

export type { CanvasOptions } from './canvas.js';
export type { Tick } from './shared/simulation.js';
export {
  solid,
  gradient,
  breathe,
  blink,
  text,
  image,
  video,
  stream,
  sprite,
  icon,
  message,
  shapes,
  shader,
  canvas,
  plasma,
  noise,
  rainbow,
  fire,
  rain,
  twinkle,
  particles,
  comet,
  ripple,
  life,
  meter,
  sparkline,
  bars,
  clock,
  countdown,
};

/** All built-in effects, for `loadSceneFile`. */
export const builtInEffects: readonly EffectType[] = [
  solid,
  gradient,
  breathe,
  blink,
  text,
  image,
  video,
  stream,
  sprite,
  icon,
  message,
  shapes,
  shader,
  canvas,
  plasma,
  noise,
  rainbow,
  fire,
  rain,
  twinkle,
  particles,
  comet,
  ripple,
  life,
  meter,
  sparkline,
  bars,
  clock,
  countdown,
];
