import {
  type Fields,
  type InputOf,
  type Inputs,
  type Values,
  checkFields,
  isPlainObject,
} from '../options/fields.js';
import { isAnimation } from './animatable.js';
import type { Clip, Effect, Stage } from './effect.js';

/** An effect's name, its options and how it loads. */
export interface EffectDefinition<F extends Fields, Main extends keyof F = never> {
  readonly name: string;
  /** One sentence, for `ledloom effects`. */
  readonly about: string;
  readonly options: F;
  /** The option that may be passed first and unnamed, as in `text('Hi')`. */
  readonly main?: Main;
  /** Options that show it off, as `--set` would take them, if the defaults are not enough. */
  readonly example?: { readonly [Key in keyof F]?: string };
  load(options: Values<F>, stage: Stage): Clip | Promise<Clip>;
}

/** An effect as a scene file or a catalogue sees it. */
export interface EffectType {
  readonly definition: Pick<EffectDefinition<Fields>, 'name' | 'about' | 'options' | 'example'>;
  (options: never): Effect;
}

type OptionsArgument<T> = object extends T ? [options?: T] : [options: T];

/** Makes effects from options, which it checks at once. */
export type EffectFactory<F extends Fields, Main extends keyof F = never> = {
  readonly definition: EffectDefinition<F, Main>;
  (...options: OptionsArgument<Inputs<F>>): Effect;
} & ([Main] extends [never]
  ? unknown
  : (main: InputOf<F[Main]>, ...options: OptionsArgument<Inputs<Omit<F, Main>>>) => Effect);

/** Defines an effect with checked options, as the built-in ones are. */
export function defineEffect<F extends Fields, Main extends keyof F = never>(
  definition: EffectDefinition<F, Main>,
): EffectFactory<F, Main> {
  const { name, options, main } = definition;
  const factory = (first?: unknown, rest?: object): Effect => {
    const isOptions = main === undefined || (isPlainObject(first) && !isAnimation(first) && !isColor(first));
    const values = checkFields(options, isOptions ? (first ?? {}) : { ...rest, [main]: first }, name);
    return { name, load: (stage) => definition.load(values, stage) };
  };
  return Object.assign(factory, { definition });
}

function isColor(input: object): boolean {
  return 'r' in input && 'g' in input && 'b' in input;
}
