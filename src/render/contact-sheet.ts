import { clamp, round } from '../base/numbers.js';
import type { Layout } from '../display/layout.js';
import type { Snapshot } from '../display/snapshot.js';
import { WHITE } from '../graphics/color.js';
import { Framebuffer } from '../graphics/framebuffer.js';
import type { Size } from '../graphics/geometry.js';
import { loadFont } from '../media/fonts/load-font.js';
import { loadSharp } from '../media/images/sharp.js';
import { cellsOf, ledPainter } from './draw-leds.js';
import { ledBytesOf } from './led-color.js';

/** What the LEDs showed at a time, in ms. */
export interface Shot {
  readonly time: number;
  readonly snapshot: Snapshot;
}

// In pixels:
const SHEET_WIDTH = 1500;
const GAP = 8;
const CAPTION_HEIGHT = 18;

const PAPER = 36;
const INK = 200;

/** A PNG of shots in rows, each over its time. `largestCell` is the most pixels from one LED to the next. */
export async function contactSheet(
  layout: Layout,
  shots: readonly Shot[],
  largestCell: number,
): Promise<Buffer> {
  const leds = cellsOf(layout);
  const columns = columnsFor(shots.length, leds);
  const cell = clamp(Math.floor((SHEET_WIDTH / columns - GAP) / leds.width), 3, largestCell);
  const [shotWidth, shotHeight] = [leds.width * cell, leds.height * cell];
  const [stepX, stepY] = [shotWidth + GAP, shotHeight + CAPTION_HEIGHT + GAP];
  const [width, height] = [GAP + columns * stepX, GAP + Math.ceil(shots.length / columns) * stepY];

  const sheet = Buffer.alloc(3 * width * height, PAPER);
  const shot = Buffer.alloc(3 * shotWidth * shotHeight);
  const caption = new Framebuffer(shotWidth, CAPTION_HEIGHT);
  const paint = await ledPainter(layout, cell);
  const font = await loadFont('5x7');
  shots.forEach(({ time, snapshot }, index) => {
    const corner = (GAP + Math.floor(index / columns) * stepY) * width + GAP + (index % columns) * stepX;
    const rowStart = (y: number): number => 3 * (corner + y * width);
    paint(ledBytesOf(snapshot), shot);
    for (let y = 0; y < shotHeight; y++)
      shot.copy(sheet, rowStart(y), 3 * y * shotWidth, 3 * (y + 1) * shotWidth);
    caption.clear();
    font.layOut(`${round(time / 1000, 2)}s`, { height: 14, scale: 2 }).draw(caption, 0, 3, WHITE);
    for (let y = 0; y < CAPTION_HEIGHT; y++) {
      for (let x = 0, at = rowStart(shotHeight + y); x < shotWidth; x++, at += 3)
        if (caption.get(x, y).a > 0) sheet.fill(INK, at, at + 3);
    }
  });
  const sharp = await loadSharp();
  return sharp(sheet, { raw: { width, height, channels: 3 }, limitInputPixels: false })
    .png()
    .toBuffer();
}

/** About as many as make a landscape sheet, and such that the last row is full if it can be. */
function columnsFor(count: number, { width, height }: Size): number {
  const ideal = clamp(Math.round(Math.sqrt((1.7 * count * height) / width)), 1, count);
  return [ideal, ideal + 1, ideal - 1].find((columns) => count % columns === 0) ?? ideal;
}
