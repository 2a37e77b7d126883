import { type ChildProcessByStdio, spawn } from 'node:child_process';
import type { Readable } from 'node:stream';
import { settlesWithin } from '../../base/pending.js';
import { spellTime } from '../../options/numbers.js';
import { complaintIn, explainComplaint } from './complaints.js';

/** ffmpeg's names for formats that hold their own pictures. A playlist, whatever it is named, could open other files. */
const DEMUXERS = 'mov,matroska,avi,asf,mpegts,mpeg,ogg,flv,gif,mxf,dv,rm,nut,ivf,yuv4mpegpipe';
const LONGEST_COMPLAINT = 1000;

const INSTALL_COMMANDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'brew install ffmpeg',
  win32: 'winget install ffmpeg',
};

/** How long a program may take over its first output, in ms. A seek decodes all from the keyframe before. */
export const STARTING_PATIENCE = 15_000;

/** The arguments that open one local file, and nothing that it may point to. */
export function inputArguments(path: string): string[] {
  return ['-protocol_whitelist', 'file', '-format_whitelist', DEMUXERS, '-i', `file:${path}`];
}

/**
 * A run of ffmpeg or ffprobe. It works only as fast as its output is read, and if ledloom is killed outright,
 * it ends at its next write.
 */
export class Program {
  private static readonly running = new Set<Program>();
  private readonly child: ChildProcessByStdio<null, Readable, Readable>;
  private readonly output: AsyncIterator<Buffer, undefined>;
  private readonly closed: Promise<unknown>;
  private startError: NodeJS.ErrnoException | undefined;
  private errorText = '';

  static {
    process.on('exit', () => Program.running.forEach((program) => program.stop()));
  }

  constructor(
    private readonly name: 'ffmpeg' | 'ffprobe',
    args: readonly string[],
  ) {
    // In a process group of its own, it does not get the terminal's Ctrl-C, which would look like a crash.
    this.child = spawn(name, ['-v', 'error', ...args], {
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: process.platform !== 'win32',
      env: { ...process.env, AV_LOG_FORCE_NOCOLOR: '1' },
    });
    Program.running.add(this);
    this.child.on('error', (error) => (this.startError = error));
    this.closed = new Promise((resolve) => this.child.on('close', resolve));
    void this.closed.then(() => Program.running.delete(this));
    this.child.stderr.setEncoding('utf8').on('data', (text: string) => {
      if (this.errorText.length < LONGEST_COMPLAINT) this.errorText += text;
    });
    this.output = this.child.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  }

  /** The first error that it has printed. */
  get complaint(): string | undefined {
    return complaintIn(this.errorText);
  }

  forgetComplaint(): void {
    this.errorText = '';
  }

  /** The next piece of output, or `undefined` at a good end. It fails if none comes within `patience` ms. */
  async read(patience: number): Promise<Buffer | undefined> {
    const reading = this.output.next().then(async ({ value }) => value ?? void (await this.closed));
    if (!(await settlesWithin(reading, patience))) {
      this.stop();
      throw new Error(
        `${this.name} gave nothing for ${spellTime(patience)}. Check the disk, or use a smaller video.`,
      );
    }
    const piece = await reading;
    if (!piece && this.child.exitCode !== 0) throw new Error(this.explainFailure());
    return piece;
  }

  /** It has nothing to save, and would not heed a gentler signal while it waits to write. */
  stop(): void {
    this.child.kill('SIGKILL');
    this.child.stdout.destroy();
  }

  private explainFailure(): string {
    const { name, startError, complaint } = this;
    const { signalCode, exitCode } = this.child;
    if (startError) {
      const reason =
        startError.code === 'ENOENT' ? 'is not installed' : `does not start (${startError.code})`;
      const command = INSTALL_COMMANDS[process.platform] ?? 'sudo apt install ffmpeg';
      return `video needs ffmpeg, ${name === 'ffmpeg' ? 'which' : `whose ${name}`} ${reason}. Run "${command}".`;
    }
    if (signalCode || !complaint)
      return `${name} died (${signalCode ?? `exit code ${exitCode}`}). Check that there is memory to spare.`;
    return explainComplaint(complaint);
  }
}
