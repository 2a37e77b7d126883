import { createInterface } from 'node:readline';
import { text as readAll } from 'node:stream/consumers';
import { BehaviorSubject, type Observable } from 'rxjs';

let latest: BehaviorSubject<string> | undefined;

/** The newest line of standard input. There is only one such stream, so every reload shares it. */
export function latestLine(): Observable<string> {
  if (latest) return latest;
  const lines = (latest = new BehaviorSubject(''));
  createInterface({ input: process.stdin, terminal: false, crlfDelay: Infinity }).on('line', (line) =>
    lines.next(line),
  );
  return lines;
}

export async function allLines(): Promise<string[]> {
  return (await readAll(process.stdin)).split(/\r?\n/).filter((line) => line.trim() !== '');
}
