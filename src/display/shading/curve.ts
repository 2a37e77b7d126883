import { InputError } from '../../base/errors.js';
import { clamp } from '../../base/numbers.js';
import { TM1931_CURVES, alongTable } from '../../graphics/duty-tables.js';
import { linearToSrgb, srgbToLinear } from '../../graphics/srgb.js';
import { either, list, refine } from '../../options/compounds.js';
import { number } from '../../options/numbers.js';
import { choice, code, isFunction } from '../../options/scalars.js';

/** From a perceived level to a share of full duty, both from 0 to 1. */
export type Curve = (level: number) => number;

const NAMED = {
  srgb: srgbToLinear,
  cie1931: (level) => (level <= 0.08 ? level / 9.033 : ((level + 0.16) / 1.16) ** 3),
  'tm1931-32': (level) => alongTable(TM1931_CURVES[32], level),
  'tm1931-64': (level) => alongTable(TM1931_CURVES[64], level),
} satisfies Record<string, Curve>;

const name = refine(choice(Object.keys(NAMED) as (keyof typeof NAMED)[]), (key): Curve => NAMED[key]);
const exponent = refine(
  number({ min: 0.1, max: 5 }),
  (gamma): Curve =>
    (level) =>
      level ** gamma,
);
const table = refine(list(number({ min: 0, max: 255 }), { min: 2 }), (duties, option): Curve => {
  if (Math.max(...duties) <= 1)
    throw new InputError(`${option} lists duties from 0 to 255, not from 0 to 1.`);
  return (level) => alongTable(duties, level);
});

export const curveOption = either(
  either(exponent, name, ({ text }) => /^[-+.\d]/.test(text)),
  either(table, code<Curve>('a function', isFunction), ({ shape }) => shape === 'list'),
  ({ shape }) => shape === 'single',
);

/** From linear light to a share of full duty. */
export type TransferCurve = (light: number) => number;

/** `undefined` for sRGB, where light and duty are the same. */
export function transferOf(curve: Curve): TransferCurve | undefined {
  return curve === srgbToLinear ? undefined : (light) => clamp(curve(linearToSrgb(clamp(light))));
}
