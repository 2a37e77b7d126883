import { breathing, defineEffect, option } from '../src/index.js';
import { colorOption } from './shared/options.js';

/** A colour that rises and falls. TM2673 and TM2677 take it over by themselves where they can. */
export const breathe = defineEffect({
  name: 'breathe',
  about: 'A colour that rises and falls. TM2673 and TM2677 take it over by themselves where they can.',
  main: 'color',
  options: {
    color: colorOption,
    rise: option.time({ positive: true }).default(840).about('From dark to full.'),
    hold: option.time().default(420).about('At full.'),
    fall: option.time({ positive: true }).default(840).about('From full to dark.'),
    rest: option.time().default(420).about('Dark.'),
    cycles: option.times().default(Infinity).about('How many times it falls.'),
    from: option.choice(['rise', 'hold', 'fall', 'rest']).default('rise').about('The phase it starts in.'),
    end: option
      .choice(['dark', 'lit'])
      .default('dark')
      .about('After its cycles it ends dark, or rises and stays lit.'),
    handoff: option
      .choice(['auto', 'never', 'snap', 'require'])
      .default('auto')
      .about("Move the timing to the chip's steps within the tolerance, never, at any distance, or fail."),
    tolerance: option
      .fraction()
      .default(0.1)
      .about("How far each phase may move to reach one of the chip's steps."),
  },
  isPure: true,
  load: (options, stage) => breathing({ ...options, color: stage.track(options.color) }, stage),
});
