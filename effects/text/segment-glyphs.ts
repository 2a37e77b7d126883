// A glyph lists its lit segments by letter:
//
//    aaaaa        aaaaaaa
//   f     b      f h i j b
//    ggggg        ggg GGG
//   e     c      e k l m c
//    ddddd        ddddddd

type Glyphs = Readonly<Record<string, string | undefined>>;

// prettier-ignore
const SEVEN: Glyphs = {
  0: 'abcdef', 1: 'bc', 2: 'abdeg', 3: 'abcdg', 4: 'bcfg', 5: 'acdfg', 6: 'acdefg', 7: 'abc', 8: 'abcdefg', 9: 'abcdfg',
  A: 'abcefg', b: 'cdefg', C: 'adef', c: 'deg', d: 'bcdeg', E: 'adefg', F: 'aefg', G: 'acdef', H: 'bcefg', h: 'cefg',
  I: 'ef', i: 'c', J: 'bcde', L: 'def', N: 'abcef', n: 'ceg', O: 'abcdef', o: 'cdeg', P: 'abefg', q: 'abcfg', r: 'eg',
  S: 'acdfg', t: 'defg', U: 'bcdef', u: 'cde', y: 'bcdfg', Z: 'abdeg',
  ' ': '', '-': 'g', _: 'd', '=': 'dg', '°': 'abfg', "'": 'b', '"': 'bf', '[': 'adef', ']': 'abcd', '(': 'adef', ')': 'abcd',
  '?': 'abeg', '/': 'beg', '\\': 'cfg', '|': 'ef',
};

// prettier-ignore
const FOURTEEN: Glyphs = {
  0: 'abcdef', 1: 'bcj', 2: 'abdegG', 3: 'abcdG', 4: 'bcfgG', 5: 'acdfgG', 6: 'acdefgG', 7: 'abc', 8: 'abcdefgG', 9: 'abcdfgG',
  A: 'abcefgG', B: 'abcdGil', C: 'adef', D: 'abcdil', E: 'adefg', F: 'aefg', G: 'acdefG', H: 'bcefgG', I: 'adil', J: 'bcde',
  K: 'efgjm', L: 'def', M: 'bcefhj', N: 'bcefhm', O: 'abcdef', P: 'abefgG', Q: 'abcdefm', R: 'abefgGm', S: 'acdhG', T: 'ail',
  U: 'bcdef', V: 'efjk', W: 'bcefkm', X: 'hjkm', Y: 'hjl', Z: 'adjk',
  ' ': '', '-': 'gG', _: 'd', '=': 'dgG', '+': 'gGil', '*': 'gGhijklm', '/': 'jk', '\\': 'hm', '|': 'il', '°': 'abfgG',
  "'": 'i', '"': 'fi', '[': 'adef', ']': 'abcd', '(': 'jm', ')': 'hk', '<': 'jm', '>': 'hk', '?': 'abGl', '!': 'bc',
  $: 'acdfgGil', '%': 'cfjk', '#': 'bcdgGil', '^': 'km', '@': 'abdefGi', '&': 'adeghjm',
};

/**
 * The indexes of the segments that show a character, on a digit that has 7 or 14. Where only one case of a letter can
 * be formed, that stands for both, and accents are left off. It is `undefined` for a character that cannot be formed.
 */
export function segmentsOf(character: string, count: number): number[] | undefined {
  const [glyphs, order] = count === 7 ? [SEVEN, 'abcdefg'] : [FOURTEEN, 'abcdefgGhijklm'];
  const [bare] = character.replace('−', '-').normalize('NFD');
  const glyph = glyphs[bare] ?? glyphs[bare.toUpperCase()] ?? glyphs[bare.toLowerCase()];
  return glyph === undefined ? undefined : Array.from(glyph, (segment) => order.indexOf(segment));
}
