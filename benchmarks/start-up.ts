import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { LEDLOOM } from './processes.js';
import { checkAtMost, median } from './report.js';

const ROUNDS = 21;

/** Milliseconds until a process prints its first byte. `play` prints nothing before its first frame is out. */
async function timeToOutput(...args: string[]): Promise<number> {
  const began = performance.now();
  const child = spawn(process.execPath, args, { env: {} });
  const closed = once(child, 'close');
  await once(child.stdout, 'data');
  const elapsed = performance.now() - began;
  child.kill();
  await closed;
  return elapsed;
}

export async function startUp(): Promise<void> {
  const [bare, play]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    bare.push(await timeToOutput('-e', 'fs.writeSync(1, "\\n")'));
    play.push(await timeToOutput(LEDLOOM, 'play', '--text', 'Hi'));
  }
  const ratio = median(play) / median(bare);
  console.log(
    `Bare Node ${median(bare).toFixed(0)} ms; "play --text Hi" to its first frame ${median(play).toFixed(0)} ms.\n`,
  );
  // The same code gives 2.6 to 5.1, by how quickly the machine and its build of Node start bare.
  checkAtMost('the first frame against a bare start', ratio, { goal: 3.5, ceiling: 6 });
}
