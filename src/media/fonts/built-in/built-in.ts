import { clamp } from '../../../base/numbers.js';
import { MOST_SPARE_ROWS } from './accents.js';
import { drawnFace } from './drawn-font.js';
import { type Face, type Room, type Typeface, quickTypeface } from '../face.js';
import { FONT_3X4 } from './font-3x4.js';
import { FONT_3X5 } from './font-3x5.js';
import { FONT_5X7 } from './font-5x7.js';

export const BUILT_IN_NAMES = ['auto', '5x7', '3x5', '3x4'] as const;

const DRAWINGS = { '5x7': FONT_5X7, '3x5': FONT_3X5, '3x4': FONT_3X4 };
const faces = new Map<string, Face>();

export function builtInTypeface(name: (typeof BUILT_IN_NAMES)[number]): Typeface {
  return quickTypeface((room) => [builtInFace(name === 'auto' ? largestIn(room) : name, room.lineHeight)]);
}

function largestIn({ lineHeight, isTight }: Room): keyof typeof DRAWINGS {
  return lineHeight >= 7 ? '5x7' : lineHeight === 4 && isTight ? '3x4' : '3x5';
}

/** Rows of the line beyond the font's own go to accents. */
export function builtInFace(name: keyof typeof DRAWINGS, lineHeight: number): Face {
  const drawing = DRAWINGS[name];
  const spareRows = clamp(lineHeight - drawing.height, 0, MOST_SPARE_ROWS);
  const key = `${name}+${spareRows}`;
  const face = faces.get(key) ?? drawnFace(drawing, spareRows);
  faces.set(key, face);
  return face;
}
