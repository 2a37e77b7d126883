import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Effect, PlayOptions } from 'ledloom';
import { framesOf } from './rendered-frames.js';
import { scratch } from './scratch.js';

/** Runs ffmpeg in a folder. No argument has a space in it. */
export function ffmpeg(folder: string, args: string) {
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args.split(' ')], { cwd: folder });
}

/** The input of a clip at 25 fps whose frames show their own numbers, as eight bars with the lowest bit first. */
export function counting(frames: number, filters = 'null') {
  const bars = "geq='255*mod(floor(N/pow(2,floor(X/8))),2)'";
  return `-f lavfi -i color=s=64x16:r=25,trim=end_frame=${frames},format=gray,${bars},format=yuv420p,${filters}`;
}

/** The number in each frame of a scene that shows a counting clip across 16 columns, by the frame's time. */
export async function numbersOf(scene: Effect, options?: PlayOptions) {
  return (await framesOf(scene, options)).map(({ time, duties }) => [
    Math.round(time),
    [0, 1, 2, 3, 4, 5, 6, 7].reduce((sum, bit) => sum + (duties[2 * bit][0] > 127 ? 2 ** bit : 0), 0),
  ]);
}

/** A PATH whose ffmpeg notes each start, then runs a shell line, in which `$real` is the true one. */
export function watchedFfmpeg(line = 'exec "$real" "$@"') {
  const real = execFileSync('sh', ['-c', 'command -v ffmpeg'], { encoding: 'utf8' }).trim();
  const folder = scratch({ ffmpeg: `#!/bin/sh\nreal='${real}'\necho $$ >> "$0.starts"\n${line}\n` });
  const log = join(folder, 'ffmpeg.starts');
  chmodSync(join(folder, 'ffmpeg'), 0o755);
  const started = () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n').map(Number) : []);
  return { PATH: folder + delimiter + process.env.PATH, started, running: () => started().filter(isRunning) };
}

function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // An orphan that has ended stays listed until the system collects it.
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
