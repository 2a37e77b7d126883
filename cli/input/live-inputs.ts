import { at, firstLineOf } from '../../src/base/errors.js';
import { Subject } from '../../src/base/rxjs.js';
import { quote } from '../../src/base/words.js';
import {
  InputError,
  type LiveValue,
  LiveValues,
  type RenderOptions,
  type SceneInputs,
} from '../../src/index.js';
import { time } from '../../src/options/numbers.js';
import { writtenText } from '../../src/options/written.js';
import type { Flags } from '../flags.js';
import { log } from '../terminal/log.js';
import { keysWithTerminal } from './keys.js';
import { parseValues } from './parse-values.js';
import { allLines, followLines } from './standard-input.js';

export interface LiveInputs extends SceneInputs {
  /** Takes keys from elsewhere than the terminal. */
  readonly pressed$: Subject<string>;
  /** The values that the scene has to declare, since the command line has set them. */
  readonly presetNames: readonly string[];
}

/** With `declares`, `--value` makes a value, and does not just set one of the scene's. */
export function liveInputsFrom(flags: Flags, { declares = false } = {}): LiveInputs {
  if (flags.values !== undefined && flags.values !== '-')
    throw new InputError(
      `--values takes "-", for standard input. For a file, write --values - < ${flags.values}`,
    );
  if (flags.values && flags.text === '-')
    throw new InputError('--text - and --values - cannot share standard input. Use a value for the text.');
  const given = Object.assign(
    {},
    ...(flags.value ?? []).map((each) => at('--value', () => parseValues(each))),
  ) as Record<string, LiveValue>;
  const values = new LiveValues(declares ? given : {});
  for (const [name, value] of Object.entries(given)) values.preset(name, value);
  const pressed$ = new Subject<string>();
  const isStdinFree = !flags.values && flags.text !== '-';
  return {
    values,
    pressed$,
    keys$: isStdinFree ? keysWithTerminal(pressed$) : pressed$,
    presetNames: Object.keys(given),
  };
}

/**
 * Follows `--values -`, if it is given. Call once the scene has declared its values. A player that has stopped
 * declares none any more, so lines that are read after that are dropped.
 */
export function followValues(
  flags: Flags,
  { values }: LiveInputs,
  player?: { readonly isStopped: boolean },
): void {
  if (!flags.values) return;
  followLines((line, where) => {
    if (player?.isStopped) return;
    try {
      if (line.trim() !== '') values.set(parseValues(line));
    } catch (error) {
      log(`${where}: ${firstLineOf(error)} The line is skipped.`);
    }
  });
}

/** For a run in virtual time: the values as standard input leaves them at its end. */
export async function finalInputsFrom(flags: Flags): Promise<LiveInputs> {
  const value = [
    ...(flags.value ?? []),
    ...(flags.values === '-' && flags.text !== '-' ? await allLines() : []),
  ];
  const inputs = liveInputsFrom({ ...flags, value });
  return { ...inputs, keys$: inputs.pressed$ };
}

/** Those of `--at TIME:NAME=VALUE`. */
export function valueChangesFrom(flags: Flags): RenderOptions['at'] {
  return flags.at?.map((given) => {
    const parts = /^([^:=]*):(.*)$/s.exec(given);
    if (!parts)
      throw new InputError(
        `--at takes TIME:NAME=VALUE, not ${quote(given)}. For example: --at 1.5s:mood=angry`,
      );
    return {
      time: time().read(writtenText(parts[1]), 'The time in --at'),
      values: at('--at', () => parseValues(parts[2])),
    };
  });
}
