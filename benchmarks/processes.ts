import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const LEDLOOM = join(ROOT, 'dist/ledloom.js');

/** Runs Node without the caller's settings, some of which slow its start, and gives its output. */
export async function runNode(args: readonly string[], env: Record<string, string> = {}): Promise<string> {
  return (await promisify(execFile)(process.execPath, args, { env, cwd: ROOT })).stdout;
}

export async function inScratchFolder(work: (folder: string) => Promise<void>): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'ledloom-bench-'));
  await work(folder).finally(() => rm(folder, { recursive: true }));
}
