import { font } from '../../media/fonts/load-font.js';
import { dictionary, either, list, point, tuple } from '../../options/compounds.js';
import { record } from '../../options/fields.js';
import { numberFormat } from '../../options/number-format.js';
import { fraction, number, time, times } from '../../options/numbers.js';
import { optionOf } from '../../options/option.js';
import { palette } from '../../options/palette.js';
import { boolean, choice, code, color, file, text } from '../../options/scalars.js';
import { animatable } from '../motion/animatable.js';
import { effectOption } from './effect-option.js';
import { easing } from '../motion/easing.js';

/** The kinds of option that `defineEffect` takes, as in `option.number({ min: 0 }).default(1).about('…')`. */
export const option = {
  animatable,
  boolean,
  choice,
  code,
  color,
  custom: optionOf,
  dictionary,
  effect: (): typeof effectOption => effectOption,
  easing: (): typeof easing => easing,
  either,
  file,
  font,
  fraction,
  list,
  number,
  numberFormat,
  palette,
  point,
  record,
  text,
  time,
  times,
  tuple,
};
