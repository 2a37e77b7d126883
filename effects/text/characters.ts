import {
  type Color,
  Framebuffer,
  type Rect,
  type TextBlock,
  type TextCharacter,
  clamp,
  drawPosed,
} from '../../src/index.js';

/** The characters of each line, from left to right. */
export type Lines = readonly (readonly TextCharacter[])[];

export interface Paint {
  readonly color: Color;
  readonly colorOf?: (span: number) => Color | undefined;
}

const knownLines = new WeakMap<TextBlock, Lines>();

export function linesOf(block: TextBlock): Lines {
  const lines = knownLines.get(block) ?? block.characters();
  knownLines.set(block, lines);
  return lines;
}

export function movedRect([left, top, width, height]: Rect, x: number, y: number): Rect {
  return [left + x, top + y, width, height];
}

export function movedLines(lines: Lines, right: number, down: number): Lines {
  return lines.map((line) =>
    line.map((character): TextCharacter => ({
      ...character,
      box: movedRect(character.box, right, down),
      ink: character.ink && movedRect(character.ink, right, down),
      draw: (frame, x, y, color, painting) => character.draw(frame, x + right, y + down, color, painting),
    })),
  );
}

export function drawCharacters(frame: Framebuffer, characters: readonly TextCharacter[], color: Color): void {
  for (const character of characters) character.draw(frame, 0, 0, color);
}

/**
 * The part of a rectangle that reaches the frame when it is moved by `x` and `y`, with a pixel to spare for smooth
 * sampling. A picture of all of an enlarged character could take gigabytes.
 */
export function visiblePart(
  [left, top, width, height]: Rect,
  frame: Framebuffer,
  x: number,
  y: number,
): Rect {
  const [fromX, toX] = [-1, frame.width + 2].map((edge) => clamp(Math.floor(edge - x), left, left + width));
  const [fromY, toY] = [-1, frame.height + 2].map((edge) => clamp(Math.floor(edge - y), top, top + height));
  return [fromX, fromY, toX - fromX, toY - fromY];
}

/** Draws a character moved by `x` and `y`, which need not be whole, at a share of its light. */
export function stamp(
  frame: Framebuffer,
  character: TextCharacter,
  [x, y]: readonly [number, number],
  paint: Paint,
  light = 1,
): void {
  if (!character.ink || light <= 0) return;
  if (light === 1 && Number.isInteger(x) && Number.isInteger(y)) {
    return character.draw(frame, x, y, paint.color, paint);
  }
  const [left, top, width, height] = visiblePart(character.ink, frame, x, y);
  const picture = new Framebuffer(width, height);
  character.draw(picture, -left, -top, paint.color, paint);
  for (let index = 0; index < picture.data.length; index++) picture.data[index] *= light;
  drawPosed(frame, picture, {
    position: [left + x, top + y],
    scale: [1, 1],
    rotation: 0,
    anchor: [0, 0],
    sampling: 'smooth',
  });
}
