import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { availableParallelism, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const LEDLOOM = join(ROOT, 'dist/ledloom.js');

/** Runs Node without the caller's settings, some of which slow its start, and gives its output. */
export async function runNode(args: readonly string[], env: Record<string, string> = {}): Promise<string> {
  return (await promisify(execFile)(process.execPath, args, { env, cwd: ROOT })).stdout;
}

/** Whether threads get a core when they wake. If not, no figure in real time says much, and this prints so. */
export function hasFreeCores(): boolean {
  const [load] = loadavg();
  const isFree = load <= 2 * availableParallelism();
  if (!isFree) console.log(`The load average is ${load.toFixed(1)}, too high to hold real time to a limit.`);
  return isFree;
}

export async function inScratchFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'ledloom-bench-'));
  await work(folder).finally(() => rm(folder, { recursive: true }));
}
