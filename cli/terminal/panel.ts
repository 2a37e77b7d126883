import type { Wall } from '../../src/display/wall.js';
import type { Snapshot } from '../../src/index.js';
import { type Rgb, ledBytesOf } from '../../src/render/led-color.js';
import { outlineDrawingOf } from '../../src/render/panel-drawing.js';
import { BOARD, panelPainter } from '../../src/render/panel-painter.js';
import { type Screen, halfBlocks } from './matrix.js';

/** More pixels to a cell than this would only make a small panel fill the screen. */
const LARGEST_CELL = 3;

/** Returns a function that gives the lines which show a panel, in as much detail as the screen has room for. */
export function panelLines(
  panel: NonNullable<Wall['layout']['panel']>,
  screen: Screen,
): (snapshot: Snapshot) => string[] {
  const drawing = outlineDrawingOf(panel);
  const cell = Math.min(
    LARGEST_CELL,
    (screen.columns - 1) / drawing.width,
    (2 * screen.rows - 1) / drawing.height,
  );
  if (!(cell > 0)) return () => [];
  const [width, height] = [Math.ceil(drawing.width * cell), Math.ceil(drawing.height * cell)];
  const paint = panelPainter(drawing, cell, { hasHalos: false });
  const picture = new Uint8Array(3 * width * height);
  const colorAt = (x: number, y: number): Rgb => {
    const at = 3 * (y * width + x);
    return y < height ? [picture[at], picture[at + 1], picture[at + 2]] : [0, 0, 0];
  };
  return (snapshot) => {
    paint(ledBytesOf(snapshot), picture);
    if (screen.depth > 1) return halfBlocks(width, height, colorAt, screen);
    return Array.from({ length: Math.ceil(height / 2) }, (_, row) =>
      Array.from({ length: width }, (_cell, x) =>
        markOf(Math.max(...colorAt(x, 2 * row), ...colorAt(x, 2 * row + 1))),
      )
        .join('')
        .trimEnd(),
    );
  };
}

/** `#` for bright, `+` for lit, and `.` for a dark lens. */
function markOf(level: number): string {
  if (level > 150) return '#';
  return level > 60 ? '+' : level > BOARD + 10 ? '.' : ' ';
}
