import type { YAMLError } from 'yaml';

const BARE_COLOR = /(?:^|[\s,[{:])(#(?:[\da-f]{3,4}|[\da-f]{6}|[\da-f]{8}))(?![\w-])/i;

/** YAML takes an unquoted `#f80` for a comment, which is the commonest slip in a file full of colours. */
export function bareColorProblem(line: string): string | undefined {
  const color = BARE_COLOR.exec(line.replace(/"[^"]*"|'[^']*'/g, '""'))?.[1];
  return color && `${color} starts a comment here. Put it in quotes: "${color}".`;
}

const FIXES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'this line is indented with a tab. Use spaces.',
  BLOCK_AS_IMPLICIT_KEY:
    'this line has two colons, or the next is indented too far. Put text with ": " in quotes.',
  BAD_INDENT: 'the indentation is off, or a bracket is not closed. Line each key up with its neighbours.',
  BAD_DQ_ESCAPE:
    'a backslash in double quotes starts an escape. Use single quotes, or forward slashes in a path.',
};

/** What pasting and input methods leave in a line, where the parser sees only a strange key. */
const STRAYS: readonly (readonly [RegExp, string])[] = [
  [/^\s*```/, 'this is a Markdown fence. Remove it.'],
  [/^\s*(\/\/|\/\*)/, 'a comment starts with #. Change it, or remove it.'],
  [/^[^:]*\uff1a/, 'this line has a full-width colon. Write ": " after a key.'],
  [
    /^[ -]*[\u00a0\u3000]|^[^:]*:[\u00a0\u3000]/,
    'this line has a no-break or full-width space. Type a plain one.',
  ],
];

function strayProblem(line: string): string | undefined {
  return STRAYS.find(([pattern]) => pattern.test(line))?.[1];
}

export function explainYamlError({ code, message }: YAMLError, line: string): string {
  return (
    strayProblem(line) ??
    FIXES[code] ??
    `${message.split('\n')[0].replace(/[.:]$/, '')}. Check the quotes, brackets and indentation here.`
  );
}
