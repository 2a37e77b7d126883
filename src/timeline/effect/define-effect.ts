import { InputError } from '../../base/errors.js';
import {
  type Fields,
  type InputOf,
  type Inputs,
  type Values,
  checkFields,
  isPlainObject,
} from '../../options/fields.js';
import { Option } from '../../options/option.js';
import { isAnimation } from '../motion/animatable.js';
import type { Clip, Effect, Given, Stage } from './effect.js';
import { layerFields } from '../layer/layer-options.js';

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
  /** As `Effect.isPure`. It may depend on the options. */
  readonly isPure?: boolean | ((options: Values<F>) => boolean);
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

/**
 * Defines an effect with checked options, as the built-in ones are.
 *
 * @example
 * const dot = defineEffect({
 *   name: 'dot',
 *   about: 'A dot that runs along the top.',
 *   options: { color: option.color().default('white') },
 *   load: ({ color }) => ({ draw: (frame, time) => frame.paint((time / 100) % frame.width, 0, color) }),
 * });
 * dot({ color: 'red' });
 */
export function defineEffect<F extends Fields, Main extends keyof F = never>(
  definition: EffectDefinition<F, Main>,
): EffectFactory<F, Main> {
  checkDefinition(definition);
  const { name, options, main } = definition;
  const factory = (first?: unknown, rest?: object): Effect => {
    const isOptions =
      main === undefined || (isPlainObject(first) && !isAnimation(first, options) && !isColor(first));
    const input = isOptions ? (first ?? {}) : { ...rest, [main]: first };
    refuseLayerOptions(input, options, name);
    const values = checkFields(options, input, name);
    const given = { options: input as Given['options'], main: main as string | undefined };
    const isPure = typeof definition.isPure === 'function' ? definition.isPure(values) : definition.isPure;
    return { name, given, isPure, load: (stage) => definition.load(values, stage) };
  };
  return Object.assign(factory, { definition });
}

function checkDefinition(definition: unknown): void {
  const { name, options, load } = (definition ?? {}) as Record<string, unknown>;
  if (typeof name !== 'string' || typeof load !== 'function' || !isPlainObject(options)) {
    throw new InputError(
      "defineEffect needs a name, options and load, as in { name: 'dot', options: {}, load() { … } }.",
    );
  }
  const stray = Object.keys(options).find((key) => !(options[key] instanceof Option));
  if (stray !== undefined) {
    throw new InputError(
      `The option "${stray}" of "${name}" has no kind. Give it one, as in option.number().default(1).`,
    );
  }
}

/** Files put a layer's options beside its effect's, so people try that in code too. */
function refuseLayerOptions(input: object, options: Fields, name: string): void {
  for (const [key, value] of Object.entries(input)) {
    if (value === undefined || Object.hasOwn(options, key) || !Object.hasOwn(layerFields, key)) continue;
    throw new InputError(
      `"${key}" is an option of a layer, not of ${name}. Write layer(${name}(…), { ${key}: … }).`,
    );
  }
}

function isColor(input: object): boolean {
  return 'r' in input && 'g' in input && 'b' in input;
}
