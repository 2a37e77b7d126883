import type { Steps } from '../../steps.js';
import { withLevels } from '../shaping/bidi.js';
import { type Cell, cellsOf } from '../shaping/cells.js';
import { type Cluster, type TextSpan, paragraphsOf } from '../shaping/clusters.js';
import { type Face, type Faces, type Rows, type Typeface, heightOf } from '../face.js';
import { GlyphFinder } from '../shaping/glyph-finder.js';
import { inkRows, lineRows, rowsToLoseAbove } from './line-rows.js';
import { LINE_GAP, type TextBlock, blockOf } from './text-block.js';
import { wrapped } from './wrap.js';

/** How to lay text out. */
export interface TextLayout {
  /** The height that all lines together should fit in. It decides the size of a font that has several. */
  readonly height: number;
  /** Break lines at this width. Then only one line at a time needs to fit the height. */
  readonly wrap?: number;
  readonly align?: 'left' | 'center' | 'right';
  /** Where it will stand, which decides the rows that it gives up if it is too tall. */
  readonly valign?: 'top' | 'middle' | 'bottom';
  /** Draws each pixel of the font as a square of this many. */
  readonly scale?: number;
  /** Lets several lines fit as a single one does: by giving up blank rows, or in the 3x4 font. */
  readonly tight?: boolean;
  /** False keeps a small outline font to on and off. */
  readonly antialias?: boolean;
  /** Draws icons in their own colours, for RGB LEDs. */
  readonly colorIcons?: boolean;
  /** Called for each size of the font that is tried, before any glyph is drawn. It may throw to refuse the text. */
  readonly onSize?: ((size: TextSize) => void) | undefined;
}

export interface TextSize {
  readonly characters: number;
  /** How many of the characters are different. */
  readonly glyphs: number;
  /** How many of those are not in the cache, and have to be drawn. */
  readonly newGlyphs: number;
  /** The height of the font. */
  readonly rows: number;
}

interface Draft {
  readonly finder: GlyphFinder;
  readonly paragraphs: readonly (readonly Cell[])[];
  readonly ink: Rows;
}

const SHARE_BEFORE = { left: 0, top: 0, center: 0.5, middle: 0.5, right: 1, bottom: 1 };

export function* layOutText(
  spans: readonly TextSpan[],
  typeface: Typeface,
  layout: TextLayout,
): Steps<TextBlock> {
  const { height, wrap, align = 'center', valign = 'middle', scale = 1 } = layout;
  const { tight = false, antialias = true, colorIcons = false } = layout;
  const unlevelled = paragraphsOf(spans);
  yield;
  const written = unlevelled.map(withLevels);
  const stacked = wrap === undefined ? written.length : 1;
  const lineHeight = Math.floor((height / scale + LINE_GAP) / stacked) - LINE_GAP;

  function* draftIn(face: Face): Steps<Draft> {
    layout.onSize?.(sizeOf(unlevelled.flat(), face));
    const finder = new GlyphFinder(face, lineHeight, colorIcons);
    const paragraphs: Cell[][] = [];
    for (const { clusters } of written) paragraphs.push(yield* cellsOf(clusters, finder));
    return { finder, paragraphs, ink: inkRows(paragraphs) };
  }
  const faces = yield* typeface({ lineHeight, isTight: tight || stacked === 1, antialias });
  const { finder, paragraphs, ink } = yield* firstThatFits(faces, draftIn, lineHeight);

  yield;
  const lines =
    wrap === undefined
      ? paragraphs
      : paragraphs.flatMap((cells, at) => wrapped(cells, unlevelled[at], wrap / scale));
  const givesUpRows = lines.length === 1 || (tight && wrap === undefined);
  const rows = lineRows(finder.face, ink, givesUpRows ? lineHeight : Infinity, SHARE_BEFORE[valign]);
  const block = blockOf(lines, rows, SHARE_BEFORE[align], scale);
  const excess = Math.max(0, block.height - height);
  const sparesLetters = lines.length === 1 && valign === 'middle';
  return {
    ...block,
    isRightToLeft: written[0].isRightToLeft,
    missing: [...finder.missing],
    unshaped: [...finder.unshaped],
    cramped: [...finder.cramped],
    overflowAbove: sparesLetters
      ? Math.min(excess, scale * rowsToLoseAbove(finder.face, rows, Math.ceil(excess / scale)))
      : Math.ceil(excess * SHARE_BEFORE[valign]),
  };
}

function sizeOf(clusters: readonly Cluster[], face: Face): TextSize {
  const different = new Set(clusters.map(({ icon, text }) => icon ?? text));
  const newGlyphs = [...different].filter((each) => typeof each === 'string' && !face.isCached(each)).length;
  return { characters: clusters.length, glyphs: different.size, newGlyphs, rows: heightOf(face) };
}

function* firstThatFits(
  [best, ...smaller]: Faces,
  draftIn: (face: Face) => Steps<Draft>,
  room: number,
): Steps<Draft> {
  const first = yield* draftIn(best);
  if (heightOf(first.ink) <= room) return first;
  for (const face of smaller) {
    yield;
    const draft = yield* draftIn(face());
    if (heightOf(draft.ink) <= room) return draft;
  }
  return first;
}
