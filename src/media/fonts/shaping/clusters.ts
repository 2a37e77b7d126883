import { stripVTControlCharacters } from 'node:util';
import { lazily } from '../../../base/lazily.js';
import { type Icon, findIcon } from '../../icons/icons.js';

/** A stretch of text that can have a colour of its own. Its icon comes before its words. */
export interface TextSpan {
  readonly text?: string;
  /** The name of a built-in icon. */
  readonly icon?: string;
}

/** What a reader takes for one character: a letter with its marks, a whole emoji, or an icon. */
export interface Cluster {
  readonly text: string;
  /** The index of the span that it is from. */
  readonly span: number;
  /** Where it starts in its paragraph, in UTF-16 units. */
  readonly offset: number;
  readonly icon?: Icon;
}

/** Unicode's stand-in for a picture in text. */
export const OBJECT = '\ufffc';
/** Latin, Greek, Cyrillic, Chinese and common signs, in which each code point is a cluster. */
const PLAIN =
  /^[ -\u02ff\n\u0370-\u0482\u1e00-\u1eff\u2009\u2010-\u2027\u2030-\u205e\u20a0-\u20bf\u2100-\u26ff\u3000-\u3029\u4e00-\u9fff\uff01-\uff5e]*$/;
/** Node's segmenter takes time by the square of a text's length, so it gets a little at a time. */
const WINDOW = 256;
const segmenter = lazily(() => new Intl.Segmenter('en', { granularity: 'grapheme' }));

/** The clusters of each line. Line breaks at the very end start no line. */
export function paragraphsOf(spans: readonly TextSpan[]): Cluster[][] {
  const paragraphs: Cluster[][] = [[]];
  spans.forEach(({ text = '', icon }, span) => {
    const add = (text: string, icon?: Icon): void => {
      const paragraph = paragraphs[paragraphs.length - 1];
      const last = paragraph.at(-1);
      paragraph.push({ text, span, icon, offset: last ? last.offset + last.text.length : 0 });
    };
    if (icon !== undefined) add(OBJECT, findIcon(icon));
    for (const grapheme of graphemesOf(tidied(text))) {
      if (grapheme === '\n') paragraphs.push([]);
      else add(grapheme);
    }
  });
  while (paragraphs.length > 1 && paragraphs[paragraphs.length - 1].length === 0) paragraphs.pop();
  return paragraphs;
}

function tidied(text: string): string {
  const spaced = stripVTControlCharacters(text).replaceAll('\t', ' ').replace(/\r\n?/g, '\n');
  // No language stacks more marks than this, and a pile of them would cost time and rows without end.
  return (PLAIN.test(spaced) ? spaced : spaced.replace(/(\p{M}{7})\p{M}+/gu, '$1')).normalize('NFC');
}

export function graphemesOf(text: string): string[] {
  if (PLAIN.test(text)) return Array.from(text);
  const graphemes: string[] = [];
  for (let start = 0; start < text.length;) {
    const splitsPair = (text.codePointAt(start + WINDOW - 1) ?? 0) > 0xffff;
    const end = start + WINDOW + Number(splitsPair);
    const found = Array.from(segmenter().segment(text.slice(start, end)), ({ segment }) => segment);
    // The last may go on in the next window.
    if (end < text.length && found.length > 1) found.pop();
    graphemes.push(...found);
    start += found.join('').length;
  }
  return graphemes;
}
