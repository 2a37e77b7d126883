import type * as Fontkit from 'fontkit';
import { lazyLibrary } from '../../../base/require.js';
import type { Steps } from '../../steps.js';
import { unlessDamaged } from '../font-errors.js';

/** fontkit takes about 5 KB for the outline of a Chinese character. */
const MOST_OUTLINES = 1000;

const fontkit = lazyLibrary<typeof Fontkit>('fontkit');

/** Whether a file is a WOFF2 with TrueType outlines. Reading the first of those unpacks them all. */
export function hasPackedPoints(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'wOF2' && bytes.toString('latin1', 4, 8) !== 'OTTO';
}

/**
 * A font file, opened with fontkit. fontkit caches every outline that it reads and cannot be told to drop them, so the
 * file is opened again when many have been read. A TrueType WOFF2 is not, because unpacking it is slow.
 */
export class OutlineFile {
  /** It is replaced from time to time, so do not keep it. */
  font: Fontkit.Font;
  private readonly cached = new Set<number>();

  constructor(private readonly bytes: Buffer) {
    this.font = this.open();
  }

  /** fontkit unpacks and parses a table at its first use. This has it do so for those that every glyph needs. */
  *readTables(): Steps {
    const reads = [
      () => this.font.hasGlyphForCodePoint(0),
      () => this.font.getGlyph(0).path,
      () => this.font.getGlyph(0).advanceWidth,
    ];
    for (const read of reads) {
      yield;
      unlessDamaged<unknown>(read);
    }
  }

  /** Call for each glyph whose outline is read. */
  noteRead({ id }: Fontkit.Glyph): void {
    this.cached.add(id);
    if (this.cached.size <= MOST_OUTLINES || hasPackedPoints(this.bytes)) return;
    this.cached.clear();
    this.font = this.open();
  }

  private open(): Fontkit.Font {
    const opened = fontkit().create(this.bytes);
    return 'fonts' in opened ? opened.fonts[0] : opened;
  }
}
