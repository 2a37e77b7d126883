import { InputError } from '../../base/errors.js';
import { findName, foldName, listOf, quote, suggest } from '../../base/words.js';
import { type ChipName, modelOf } from '../../chips/catalogue.js';
import type { Size } from '../../graphics/geometry.js';
import { checkFields } from '../../options/fields.js';
import { optionOf } from '../../options/option.js';
import { text } from '../../options/scalars.js';
import { LedNames } from '../panel/led-names.js';
import { lightsOption } from '../panel/light-options.js';
import { lightsOf } from '../panel/lights.js';
import { panelOf } from '../panel/panel.js';
import { ADAFRUIT_DIGIT_BOARDS } from './adafruit-digits.js';
import { ADAFRUIT_BOARDS } from './adafruit.js';
import type { Board, BoardLed } from './board.js';
import { PIMORONI_BOARDS } from './pimoroni.js';
import { SENSE_HAT, type SenseHat } from './sense-hat.js';

export type BoardName =
  | (typeof ADAFRUIT_BOARDS | typeof ADAFRUIT_DIGIT_BOARDS | typeof PIMORONI_BOARDS)[number]['name']
  | SenseHat['name'];

/** The boards whose chips ledloom drives. The wiring is that of the makers' own libraries. None of it has been tried on hardware. */
export const BOARDS: readonly Board[] = [...ADAFRUIT_BOARDS, ...ADAFRUIT_DIGIT_BOARDS, ...PIMORONI_BOARDS];

const ALL_BOARDS = [...BOARDS, SENSE_HAT];

export const BOARD_NAMES = ALL_BOARDS.map(({ name }) => name);

/** Boards that ledloom does not drive, whose full name is a part of the name of a board that it does. */
const OTHER_BOARDS: Readonly<Record<string, string>> = {
  'pimoroni-scroll-phat':
    'the 11x5 Scroll pHAT at 0x60, which ledloom does not drive. For the HD, write pimoroni-scroll-phat-hd.',
};

/** A part may not start within a number: a 5x7 board is no 15x7 one. */
function hasPart(name: string, part: string): boolean {
  const [whole, folded] = [foldName(name), foldName(part)];
  return Array.from(whole).some(
    (_, at) => whole.startsWith(folded, at) && !(at > 0 && /^\d\d/.test(whole.slice(at - 1))),
  );
}

function findBoard(typed: string, option: string): Board | SenseHat {
  const other = findName(typed, Object.keys(OTHER_BOARDS));
  if (other) throw new InputError(`${option} ${quote(typed)} is ${OTHER_BOARDS[other]}`);
  const exact = findName(typed, BOARD_NAMES);
  const found = ALL_BOARDS.filter(({ name }) => (exact ? name === exact : hasPart(name, typed)));
  if (found.length === 1) return found[0];
  const names = listOf(found.map(({ name }) => name));
  throw new InputError(
    found.length > 1
      ? `${option} ${quote(typed)} could be ${names}. Give more of the name.`
      : `There is no board ${quote(typed)}. ${suggest(typed, BOARD_NAMES)}`,
  );
}

export const boardOption = optionOf<BoardName | (string & {}), Board | SenseHat>({
  read: text().kind.read,
  expects: "a board's name, or a part that only one has",
  schema: { anyOf: [{ enum: BOARD_NAMES }, { type: 'string' }] },
  check: (input, name) => findBoard(text().check(input, name), name),
});

/** A board that ledloom knows by name. */
export interface BoardInfo extends Size {
  readonly name: string;
  /** The maker and the product. */
  readonly about: string;
  readonly chip: ChipName | SenseHat['chip'];
  /** The address that it is sold with. */
  readonly address: number;
  /** Whether its pixels have more than one colour. */
  readonly color: boolean;
  /** How many digits it has, if it is no matrix. */
  readonly digits?: number | undefined;
}

/** Every board that a tile's `board` can name. */
export function listBoards(): BoardInfo[] {
  const driven = BOARDS.map((board): BoardInfo => {
    const { name, about, chip, address } = board;
    return { name, about, chip, address, ...(board.leds ? matrixOf(board.leds()) : digitsOf(board)) };
  });
  return [...driven, { ...SENSE_HAT }];
}

function matrixOf(leds: readonly BoardLed[]): Pick<BoardInfo, 'width' | 'height' | 'color'> {
  const [width, height] = [Math.max(...leds.map(({ x }) => x)) + 1, Math.max(...leds.map(({ y }) => y)) + 1];
  return { width, height, color: leds.some(({ color }) => color) };
}

function digitsOf({ chip, lights }: Board): Pick<BoardInfo, 'width' | 'height' | 'color' | 'digits'> {
  const model = modelOf(chip);
  const names = new LedNames(chip, model.configure(checkFields(model.options, {}, chip), chip));
  const { width, height, digits } = panelOf(
    lightsOf(lightsOption.check(lights, 'lights'), names, [0, 0]),
    [],
    undefined,
  );
  return { width, height, color: false, digits: digits?.length };
}
