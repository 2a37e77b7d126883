import { InputError } from '../../src/base/errors.js';
import { findName, quote } from '../../src/base/words.js';
import { type Written, type WrittenEntry, writtenText } from '../../src/options/written.js';
import { parseDocument } from '../../src/scene/read-document.js';

/** `--set KEY=VALUE` flags as the entries of a written layer. `a.b=1` reaches into `a`. */
export function entriesFrom(assignments: readonly string[]): WrittenEntry[] {
  return nest(
    assignments.map((assignment) => {
      const at = assignment.indexOf('=');
      if (at < 1)
        throw new InputError(
          `--set takes KEY=VALUE, not ${quote(assignment)}. For example: --set color=orange`,
        );
      const key = assignment.slice(0, at).trim();
      return { key, value: valueFrom(key, assignment.slice(at + 1)) };
    }),
  );
}

function valueFrom(key: string, text: string): Written {
  // A shell makes line breaks hard to type.
  if (findName(key, ['art'])) return writtenText(text.replaceAll('\\n', '\n'));
  if (findName(key, ['text']) || !/^\s*[[{]/.test(text)) return writtenText(text);
  // A flag has no comments, so a colour in it needs no quotes.
  return parseDocument(text.replace(/(?<=[[{,:]\s*)#[\da-f]{3,8}\b/gi, '"$&"'));
}

function nest(entries: readonly WrittenEntry[]): WrittenEntry[] {
  const parents = new Map<string, WrittenEntry[]>();
  const own = entries.filter(({ key, value }) => {
    const [parent, ...rest] = key.split('.');
    if (rest.length > 0)
      parents.set(parent, [...(parents.get(parent) ?? []), { key: rest.join('.'), value }]);
    return rest.length === 0;
  });
  return [
    ...own,
    ...[...parents].map(([key, children]): WrittenEntry => ({
      key,
      value: { kind: 'map', entries: nest(children) },
    })),
  ];
}
