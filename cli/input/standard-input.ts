import type { Observable } from 'rxjs';
import { InputError, firstLineOf } from '../../src/base/errors.js';
import { linesOf } from '../../src/base/lines.js';
import { BehaviorSubject } from '../../src/base/rxjs.js';
import { count } from '../../src/base/words.js';
import { log } from '../terminal/log.js';

const NAME = 'standard input';
/** For a run in virtual time, which lays all lines out before it starts. */
const MOST_LINES = 10_000;
const MOST_CHARACTERS = 1_000_000;

/** Calls `onLine` for each line of standard input. One that cannot be read is logged and skipped. */
export function followLines(onLine: (line: string, where: string) => void): void {
  void (async () => {
    for await (const { text, problem, where } of linesOf(process.stdin, NAME)) {
      if (problem === undefined) onLine(text, where);
      else log(`${where}: ${problem} It is skipped.`);
    }
  })().catch((error: unknown) => log(`${NAME}: ${firstLineOf(error)}`));
}

let latest: BehaviorSubject<string> | undefined;

/** The newest line of standard input. There is only one such stream, so every reload shares it. */
export function latestLine(): Observable<string> {
  if (latest) return latest;
  const lines = (latest = new BehaviorSubject(''));
  followLines((line) => lines.next(line));
  return lines;
}

/** All lines that are not blank, once standard input has ended. */
export async function allLines(): Promise<string[]> {
  const lines: string[] = [];
  let characters = 0;
  for await (const { text, problem, where } of linesOf(process.stdin, NAME)) {
    if (problem !== undefined) throw new InputError(problem, { where });
    if (text.trim() !== '') lines.push(text);
    characters += text.length + 1;
    if (lines.length > MOST_LINES || characters > MOST_CHARACTERS) {
      throw new InputError(
        `${NAME} is over the limit of ${count(MOST_LINES, 'line')} or ${count(MOST_CHARACTERS, 'character')}. Pipe in a part of it.`,
      );
    }
  }
  return lines;
}
