import { ADAFRUIT_BOARDS } from './adafruit.js';
import type { Board } from './board.js';
import { PIMORONI_BOARDS } from './pimoroni.js';

export type BoardName = (typeof ADAFRUIT_BOARDS | typeof PIMORONI_BOARDS)[number]['name'];

/** The wiring is that of the makers' own libraries. None of it has been tried on hardware. */
export const BOARDS: readonly Board[] = [...ADAFRUIT_BOARDS, ...PIMORONI_BOARDS];
