import { toColor } from 'ledloom';
import { expect, it } from 'vitest';

it.each([
  [16711680, '#ff0000'],
  [16777215, '#ffffff'],
  [8388608, '#800000'],
  [65280, '#00ff00'],
  [4080, '#000ff0'],
  [256, '#000100'],
])('the packed number %i is refused, also as text, with %s as the cure', (packed, cure) => {
  for (const input of [packed, String(packed)]) expect(() => toColor(input)).toThrow(`write "${cure}"`);
});

it.each(['ff8800', '112233', '001122', 'f80', '1234', '0000', 'ff000080', '00112233', '22334455'])(
  '%s is hex without its #',
  (digits) => expect(toColor(digits)).toEqual(toColor(`#${digits}`)),
);

it.each([0, 7, 128, 255])('%i is a grey level, also as text', (grey) => {
  for (const input of [grey, String(grey)]) expect(toColor(input)).toEqual(toColor([grey, grey, grey]));
});
