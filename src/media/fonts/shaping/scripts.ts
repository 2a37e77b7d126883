import { lazily } from '../../../base/lazily.js';

/** A pattern for a cluster that starts with a character of one of these Unicode scripts. */
function startsIn(scripts: string): RegExp {
  const classes = scripts.split(/\s+/).map((script) => String.raw`\p{sc=${script}}`);
  return new RegExp(`^[${classes.join('')}]`, 'u');
}

/** Brahmic scripts and their kin, whose marks are reordered, stacked or fused with their letters. */
const REORDERS = lazily(() =>
  startsIn(`Devanagari Bengali Gurmukhi Gujarati Oriya Tamil Telugu Kannada Malayalam Sinhala Tibetan
  Myanmar Khmer Balinese Javanese Sundanese Batak Buginese Tai_Tham Cham Lepcha Limbu Meetei_Mayek Saurashtra
  Syloti_Nagri Rejang Chakma Brahmi Kharoshthi Kaithi Sharada Grantha Newa Tirhuta Siddham Modi Takri Khojki Khudawadi`),
);
/** Cursive scripts that, unlike Arabic, have no presentation forms in Unicode. */
const JOINS = lazily(() =>
  startsIn('Syriac Nko Mandaic Mongolian Phags_Pa Adlam Hanifi_Rohingya Manichaean Psalter_Pahlavi Sogdian'),
);
/** From Hebrew to Myanmar. Those that are not named above, such as Thai, need the rules only to place marks better. */
const HEBREW_TO_MYANMAR = /^[\u0590-\u109f]/;
/** Old Korean syllables, which have no composed character. */
const LOOSE_JAMO = /^.[\u1160-\u11ff\ud7b0-\ud7ff]/;
/** None of these scripts comes before Hebrew, and most text does. */
const FIRST = '\u0590';

/** Whether a cluster is of a script for which an outline font has rules. */
export function hasShapingRules(cluster: string): boolean {
  return (
    cluster >= FIRST && (HEBREW_TO_MYANMAR.test(cluster) || REORDERS().test(cluster) || JOINS().test(cluster))
  );
}

/** Whether a cluster comes out wrong when its characters' own glyphs are just set in a row. */
export function needsShaping(cluster: string): boolean {
  if (cluster < FIRST) return false;
  if (REORDERS().test(cluster)) return /^\p{L}.*\p{M}/u.test(cluster);
  return (JOINS().test(cluster) && /^\p{L}/u.test(cluster)) || LOOSE_JAMO.test(cluster);
}
