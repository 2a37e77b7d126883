import { InputError, at } from '../base/errors.js';
import { quote } from '../base/words.js';
import type { Written } from './written.js';

export type JsonSchema = Readonly<Record<string, unknown>>;

/** A kind of value: how it is checked in code, read from a file, and described to people and editors. */
export interface Kind<Value> {
  /** Completes "must be …". */
  readonly expects: string;
  /** Absent for what only code can give. */
  readonly schema?: JsonSchema;
  /** @internal What a schema cannot tell a form: that it is a colour, a palette, a file, a layer, or one of several kinds. */
  readonly form?: 'color' | 'palette' | 'file' | 'layer' | 'mixed';
  /** @internal For a point: the kinds of its x and its y, which can be animated apart. */
  readonly axes?: readonly Option<number, number, true>[];
  readonly check: (input: unknown, name: string) => Value;
  /** Turns written text into what code would have passed. */
  readonly read: (written: Written, name: string) => unknown;
  /** Spells an input the way a file would. */
  readonly spell?: (input: unknown) => unknown;
  /** Present for values that keyframes can move between. */
  mix?(from: Value, to: Value, progress: number): Value;
}

/** One option, stated once. Validation, files, `ledloom effects`, the docs and the schema all read it. */
export class Option<Input = unknown, Value = Input, Required extends boolean = boolean> {
  /** Carries the input type; there is no such value. */
  declare readonly input?: Input;

  constructor(
    readonly kind: Kind<Value>,
    readonly required: Required,
    /** @internal */ readonly fallback?: unknown,
    /** @internal */ readonly description = '',
  ) {}

  /** Says what the option is for. */
  about(description: string): Option<Input, Value, Required> {
    return new Option(this.kind, this.required, this.fallback, description);
  }

  /** Lets the option be left out, in favour of this value. */
  default(fallback: Input): Option<Input, Value, false> {
    return new Option(this.kind, false, fallback, this.description);
  }

  /** Lets the option be left out. */
  optional(): Option<Input, Value | undefined, false> {
    return new Option<Input, Value | undefined, false>(this.kind, false, undefined, this.description);
  }

  /** @internal */
  check(input: unknown, name: string): Value {
    const given = input === undefined ? this.fallback : input;
    if (given !== undefined) return this.kind.check(given, name);
    if (this.required) throw new InputError(`${name} is missing. Give ${this.kind.expects}.`);
    return undefined as Value;
  }

  /** @internal Checks as it reads, so that a fault gets the line it stands on. */
  read(written: Written, name: string): Input {
    return at(written.where, () => {
      const input = this.kind.read(written, name);
      this.check(input, name);
      return input as Input;
    });
  }
}

export function optionOf<Input, Value = Input>(kind: Kind<Value>): Option<Input, Value, true> {
  return new Option(kind, true);
}

export function isLiveKey(key: string): boolean {
  return /^(live|template)$/i.test(key);
}

export function notLive(name: string): InputError {
  const problem = `${name} cannot be live. Give it a fixed value, or let "choose" switch between layers.`;
  return new InputError(problem, { subject: name });
}

/** For an option that is not animatable, and has been given something that it does not take. */
export function refuseIfLive(name: string, given: unknown): void {
  if (typeof given !== 'object' || given === null) return;
  if ('subscribe' in given || Object.keys(given).some(isLiveKey)) throw notLive(name);
}

export function refuse(name: string, expects: string, given: unknown, fix = ''): never {
  refuseIfLive(name, given);
  throw new InputError(`${name} must be ${expects}, not ${quote(given)}.${fix && ` ${fix}`}`, {
    subject: name,
  });
}

export function refuseShape(name: string, expects: string, written: Written, fix = ''): never {
  if (written.kind === 'text') refuse(name, expects, written.text, fix);
  if (written.kind === 'map' && written.entries.some(({ key }) => isLiveKey(key))) throw notLive(name);
  const shape = written.kind === 'list' ? 'a list' : 'keys and values';
  throw new InputError(`${name} must be ${expects}, not ${shape}.${fix && ` ${fix}`}`, { subject: name });
}

/** The text of a single written value. */
export function textOf(written: Written, name: string, expects: string): string {
  if (written.kind !== 'text') refuseShape(name, expects, written);
  const text = written.text.trim();
  if (text === '')
    throw new InputError(`${name} has no value. Give ${expects}, or remove it.`, { subject: name });
  return text;
}
