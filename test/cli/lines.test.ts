import fc from 'fast-check';
import { expect, it } from 'vitest';
import { linesOf } from '../../src/base/lines.js';

async function read(...chunks: Buffer[]) {
  const lines: string[] = [];
  for await (const { text, problem, where } of linesOf(chunks, 'in'))
    lines.push(problem ? `${where}: ${problem}` : text);
  return lines;
}

const ENCODINGS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\uFEFF${text}`),
  (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
];

it('lines come out the same in any encoding, with any line ends, however the bytes are cut up', async () => {
  const lines = ['Grüße', '', '你好 👍', 'end'];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...ENCODINGS),
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.array(fc.nat(50)),
      async (encode, end, cuts) => {
        const bytes = encode(lines.join(end));
        const chunks = [0, ...cuts.sort((a, b) => a - b)].map((from, index) =>
          bytes.subarray(from, cuts[index]),
        );
        expect(await read(...chunks)).toEqual(lines);
      },
    ),
  );
});

it('a line in a legacy encoding is named, and the next is read', async () => {
  expect(await read(Buffer.from('ok\nGrüße\nnext', 'latin1'))).toEqual([
    'ok',
    expect.stringMatching(/^in:2: .*Windows-1252/),
    'next',
  ]);
});

it('UTF-16 without a byte-order mark is refused by name', async () => {
  expect(await read(Buffer.from('Hi', 'utf16le'))).toEqual([
    expect.stringMatching(/^in:1: .*UTF-16 without a byte-order mark/),
  ]);
});

it('a line without an end is refused once, as soon as it passes the limit', async () => {
  const flood = new Array(2000).fill(Buffer.alloc(65_536, 'x'));
  expect(await read(...flood, Buffer.from('\nnext'))).toEqual([
    expect.stringContaining('over the limit'),
    'next',
  ]);
});
