import { totalmem } from 'node:os';
import { gzipSync } from 'node:zlib';
import { loadImage } from 'ledloom';
import { sprite } from 'ledloom/effects';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { memoryLimit } from '../../src/base/memory.js';
import { apng, gif } from '../support/encode-images.js';
import { staged } from '../support/stage.js';

const MB = 2 ** 20;
const having = (memory: string) => vi.stubEnv('LEDLOOM_MEMORY', memory);
afterEach(() => void (vi.unstubAllEnvs(), vi.restoreAllMocks()));

describe('the memory that the process may have', () => {
  it.each([
    ['512MB', 512 * MB],
    ['1.5 GiB', 1536 * MB],
    ['2g', 2048 * MB],
  ])('is told as %s', (told, bytes) => {
    having(told);
    expect(memoryLimit()).toBe(bytes);
  });

  it.each(['512', 'lots', '0MB'])('is not %s', (told) => {
    having(told);
    expect(memoryLimit).toThrow('Write it as 512MB');
  });

  it.each([
    [64 * MB, 64 * MB],
    [0, totalmem()],
    [2 ** 64, totalmem()],
  ])("is the less of a container's limit of %d and the machine's", (constrained, bytes) => {
    having('');
    vi.spyOn(process, 'constrainedMemory').mockReturnValue(constrained);
    expect(memoryLimit()).toBe(bytes);
  });
});

describe('a refusal names the least memory that will do', () => {
  const ONE = { width: 1, height: 1 };
  const pbm = (width: number, height: number) =>
    Buffer.concat([Buffer.from(`P4 ${width} ${height}\n`), Buffer.alloc(Math.ceil(width / 8) * height)]);
  const svg = (body: string) =>
    Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 4">${body}</svg>`);
  /** Stops a load that has passed the limits, before it decodes anything. */
  const admit = (file: Buffer, box = ONE) => {
    const progress = () => {
      throw new RangeError('Admitted.');
    };
    return loadImage(file, { ...box, progress }, { fit: 'fill' }).catch((error) => {
      if (!(error.cause instanceof RangeError)) throw error;
    });
  };
  const dot = { pixels: [1] };

  it.each([
    ['a large frame', 1031, () => admit(pbm(8192, 6144))],
    ['a long side', 547, () => admit(pbm(70_000, 1))],
    ['many pixels kept', 1951, () => admit(gif(1, 1, [dot, dot]), { width: 4000, height: 4000 })],
    ['a large APNG', 518, () => admit(Buffer.concat([apng(1, [dot, dot]), Buffer.alloc(101 * MB)]))],
    ['an SVG of many elements', 769, () => admit(svg('<g/>'.repeat(30_000)))],
    ['a packed SVG', 683, () => admit(gzipSync(svg('<g/>'.padEnd(MB / 4).repeat(16))))],
    ['a large sprite', 732, () => staged(sprite({ src: pbm(3000, 2000) }))],
    ['a sprite of many frames', 1024, () => staged(sprite({ src: pbm(200, 200), frameSize: [1, 1] }))],
  ])('for %s', async (_name, needed, load) => {
    having(`${needed - 1}MB`);
    await expect(load()).rejects.toThrow(`needs at least ${needed.toLocaleString('en')} MB of memory`);
    having(`${needed}MB`);
    await load();
  });

  it("for a sprite, and not just for its file's decoding", async () => {
    having('512MB');
    await expect(staged(sprite({ src: pbm(4000, 3000) }))).rejects.toThrow('needs at least 1,463 MB');
  });

  it('and a board that reports less than 512 MB keeps the limits of one', async () => {
    having('426MB');
    await admit(pbm(5000, 5000));
    await expect(admit(pbm(5000, 5001))).rejects.toThrow(/limit of 25,000,000 .* this process has 426 MB/);
  });
});
