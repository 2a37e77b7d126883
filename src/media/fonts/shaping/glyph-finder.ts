import { type Icon, iconForEmoji } from '../../icons/icons.js';
import type { Steps } from '../../steps.js';
import type { Cluster } from './clusters.js';
import type { Face } from '../face.js';
import { fallbacksFor } from './fallbacks.js';
import { type Glyph, glyphIn } from '../glyph.js';
import { iconGlyph } from './icon-glyph.js';
import { composedGlyph } from './marks.js';

/** Joiners, variation selectors, skin tones and control characters, which have no picture of their own. */
const UNSEEN = /[\p{Cf}\p{Cc}\p{Variation_Selector}]|\u034f|\u20e3|(?<=.)[\u{1f3fb}-\u{1f3ff}]/gu;
const ASCII = /^[ -~]$/;

/** Finds each cluster's glyph: in the face, among the icons, or in the fallback fonts. It notes what is lost. */
export class GlyphFinder {
  /** Clusters that no font has whole. */
  readonly missing = new Set<string>();
  /** Clusters whose marks the line has no rows for. */
  readonly cramped = new Set<string>();
  /** Clusters that need shaping rules which the face does not have. */
  readonly unshaped = new Set<string>();
  private readonly found = new Map<string | Icon, Glyph | undefined>();

  constructor(
    readonly face: Face,
    private readonly lineHeight: number,
    private readonly colorsIcons: boolean,
  ) {}

  knows({ text, icon }: Cluster): boolean {
    return this.found.has(icon ?? text);
  }

  /** Finds the glyph of a new cluster. It pauses only before outlines, as other glyphs take no time. */
  *learn({ text, icon }: Cluster): Steps {
    if (this.face.shape) yield;
    const glyph = icon ? this.glyphOfIcon(icon) : yield* this.find(text);
    if (glyph?.lacksMarks) this.cramped.add(text);
    this.found.set(icon ?? text, glyph);
  }

  /** Of a cluster that it knows. Undefined for one that takes no room. */
  glyphOf({ text, icon }: Cluster): Glyph | undefined {
    return this.found.get(icon ?? text);
  }

  private glyphOfIcon(icon: Icon): Glyph {
    return iconGlyph(icon, this.face, this.lineHeight, this.colorsIcons);
  }

  private *find(cluster: string): Steps<Glyph | undefined> {
    const { face } = this;
    const text = ASCII.test(cluster) ? cluster : cluster.replace(UNSEEN, '').replace('❤', '♥');
    if (text === '') return undefined;
    const own = composedGlyph(face, text) ?? (/^\s$/.test(text) ? face.glyphOf(' ') : undefined);
    if (own) return own;
    const icon = iconForEmoji(text === '♥' ? text : cluster);
    if (icon) return this.glyphOfIcon(icon);
    const borrowed = yield* this.borrow(text);
    if (borrowed) return borrowed;
    this.missing.add(cluster);
    return (
      (yield* this.withFewerMarks(text)) ?? missingGlyph(Math.max(3, Math.min(face.ascent, this.lineHeight)))
    );
  }

  private *borrow(text: string): Steps<Glyph | undefined> {
    yield;
    for (const fallback of fallbacksFor(text, this.face, this.lineHeight)) {
      const glyph = composedGlyph(typeof fallback === 'function' ? yield* fallback() : fallback, text);
      if (glyph) return glyph;
    }
    return undefined;
  }

  private *withFewerMarks(text: string): Steps<Glyph | undefined> {
    const [base, ...marks] = Array.from(text.normalize('NFD'));
    for (const mark of marks.slice(0, 3)) {
      const glyph = composedGlyph(this.face, (base + mark).normalize('NFC'));
      if (glyph) return glyph;
    }
    return marks.length > 0 ? (this.face.glyphOf(base) ?? (yield* this.borrow(base))) : undefined;
  }
}

function missingGlyph(height: number): Glyph {
  const width = Math.max(3, Math.round(height * 0.65));
  return glyphIn(
    { advance: width + 1, left: 0, top: height, width, height },
    (x, y) => x === 0 || y === 0 || x === width - 1 || y === height - 1,
  );
}
