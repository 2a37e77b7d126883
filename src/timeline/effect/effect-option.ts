import { Option } from '../../options/option.js';
import { code } from '../../options/scalars.js';
import { type Effect, isEffect } from './effect.js';

/** Where the schema of scene files has a layer. */
export const LAYER_SCHEMA = { $ref: '#/definitions/layer' };

const { kind } = code<Effect>('an effect', isEffect);

/** An effect as the value of an option. In a scene file it is a layer, which `readLayer` reads for the option. */
export const effectOption = new Option<Effect, Effect, true>(
  { ...kind, form: 'layer', schema: LAYER_SCHEMA },
  true,
);
