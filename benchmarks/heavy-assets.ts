import { execFile } from 'node:child_process';
import { copyFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { resolvePackageFile } from '../src/base/require.js';
import { random } from '../src/base/numbers.js';

export const PICTURES = 32;
const FIRST_IDEOGRAPH = 0x4e00;
const BITMAP_GLYPHS = 20_000;
const OUTLINE_FONT =
  '@fontsource/fusion-pixel-12px-proportional-sc/files/fusion-pixel-12px-proportional-sc-latin-400-normal.woff';

/** Different Chinese characters, so that no cache of glyphs helps. */
export function ideographs(count: number, from = 0): string {
  return String.fromCodePoint(
    ...Array.from({ length: count }, (_, index) => FIRST_IDEOGRAPH + ((from + index) % BITMAP_GLYPHS)),
  );
}

/** Some 4 MB of BDF. */
function bitmapFont(): string {
  const glyphs = Array.from({ length: BITMAP_GLYPHS }, (_, index) => [
    `STARTCHAR g${index}`,
    `ENCODING ${FIRST_IDEOGRAPH + index}`,
    'SWIDTH 1000 0\nDWIDTH 24 0\nBBX 24 20 0 0\nBITMAP',
    ...Array.from({ length: 20 }, (_, row) => Math.floor(2 ** 23 * (1 + random(index, row))).toString(16)),
    'ENDCHAR',
  ]);
  const head = ['STARTFONT 2.1', 'FONT noise', 'SIZE 20 75 75', 'FONTBOUNDINGBOX 24 20 0 0'];
  return [...head, `CHARS ${BITMAP_GLYPHS}`, ...glyphs.flat(), 'ENDFONT\n'].join('\n');
}

/** Large pictures, films and fonts. Needs ffmpeg. */
export async function makeHeavyAssets(folder: string): Promise<void> {
  const film = (size: string, frames: number, file: string, ...options: string[]): Promise<unknown> => {
    const source = ['-f', 'lavfi', '-i', `testsrc2=s=${size}:r=30`, '-frames:v', String(frames)];
    return promisify(execFile)('ffmpeg', ['-v', 'error', ...source, ...options, join(folder, file)]);
  };
  const numbered = ['-start_number', '0', '-compression_level', '1'];
  await film('2000x2000', PICTURES, 'large-%d.png', ...numbered);
  await film('700x700', PICTURES, 'medium-%d.png', ...numbered);
  await film('4000x3000', 1, 'photo.jpg');
  await film('480x270', 150, 'long.gif');
  await film('640x360', 90, '360p.mp4', '-preset', 'veryfast');
  await film('1920x1080', 90, '1080p.mp4', '-preset', 'veryfast');
  await film('3840x2160', 30, '2160p.mp4', '-preset', 'veryfast');
  await copyFile(resolvePackageFile(OUTLINE_FONT), join(folder, 'outline.woff'));
  await writeFile(join(folder, 'bitmap.bdf'), bitmapFont());
}
