import type { Rect, Size } from '../../src/graphics/geometry.js';
import { boxOf } from '../../src/graphics/outline.js';
import { type PanelDrawing, panelPainter } from '../../src/render/panel-painter.js';
import { byId } from './dom.js';

export interface Marks {
  readonly written: readonly number[];
  readonly breathing: readonly number[];
}

/** What a display's picture is drawn with. Lengths are the canvas's pixels. */
interface View {
  readonly cell: number;
  draw(leds: Uint8ClampedArray<ArrayBuffer>): void;
  /** Adds the line round a pixel to the context's path. */
  surround(pixel: number): void;
}

const canvas = byId<HTMLCanvasElement>('leds');
const context = canvas.getContext('2d') as CanvasRenderingContext2D;
/** One pixel for each LED of a matrix. Stretched over the picture, it is the glow. */
const glow = document.createElement('canvas');
// The board is dark in either theme.
const [WRITTEN, BREATHING] = ['#4cc9f0', '#7ee787'];
const UNLIT = 28;
const LONGEST_SIDE = 1100;

let panel: View | undefined;

export function setPanel(drawing: PanelDrawing | undefined): void {
  panel = drawing && panelView(drawing);
}

export function drawLeds(size: Size, base64: string, marks: Marks): void {
  const leds = Uint8ClampedArray.from(atob(base64), (byte) => byte.charCodeAt(0));
  if (leds.length !== size.width * size.height * 4) return;
  const view = panel ?? matrixView(size);
  const { cell } = view;
  view.draw(leds);
  Object.assign(context, {
    globalCompositeOperation: 'source-over',
    globalAlpha: 0.7,
    lineWidth: Math.max(1, cell / 28),
  });
  // The marks differ in their dashes too, for eyes that do not tell the colours apart.
  for (const [pixels, color, dashes] of [
    [marks.written, WRITTEN, []],
    [marks.breathing, BREATHING, [cell / 8, cell / 8]],
  ] as const) {
    context.strokeStyle = color;
    context.setLineDash([...dashes]);
    for (const pixel of pixels) {
      context.beginPath();
      view.surround(pixel);
      context.stroke();
    }
  }
}

function panelView(drawing: PanelDrawing): View {
  const cell = Math.max(3, Math.min(48, Math.floor(LONGEST_SIDE / Math.max(drawing.width, drawing.height))));
  const paint = panelPainter(drawing, cell, { channels: 4 });
  const picture = new ImageData(drawing.width * cell, drawing.height * cell);
  const boxes = new Map<number, Rect>(drawing.lights.map(({ pixel, outlines }) => [pixel, boxOf(outlines)]));
  return {
    cell: 2 * cell,
    draw(leds) {
      [canvas.width, canvas.height] = [picture.width, picture.height];
      paint(leds, picture.data);
      context.putImageData(picture, 0, 0);
    },
    surround(pixel) {
      const [x, y, width, height] = (boxes.get(pixel) ?? [0, 0, 0, 0]).map((length) => length * cell);
      context.roundRect(x - 2, y - 2, width + 4, height + 4, cell / 3);
    },
  };
}

function matrixView({ width, height }: Size): View {
  const cell = Math.max(4, Math.min(96, Math.floor(LONGEST_SIDE / Math.max(width, height))));
  const circle = (pixel: number, radius: number): void =>
    context.arc(
      ((pixel % width) + 0.5) * cell,
      (Math.floor(pixel / width) + 0.5) * cell,
      radius * cell,
      0,
      2 * Math.PI,
    );
  return {
    cell,
    draw(leds) {
      [canvas.width, canvas.height] = [(width + 1) * cell, (height + 1) * cell];
      context.translate(cell / 2, cell / 2);
      for (let pixel = 0; pixel < width * height; pixel++) {
        const [red, green, blue, isThere] = leds.subarray(pixel * 4, pixel * 4 + 4);
        const lens = UNLIT * (1 - Math.max(red, green, blue) / 255);
        leds[pixel * 4 + 3] = Math.max(red, green, blue);
        if (!isThere) continue;
        context.fillStyle = `rgb(${red + lens} ${green + lens} ${blue + lens})`;
        context.beginPath();
        circle(pixel, 0.33);
        context.fill();
      }
      drawGlow(new ImageData(leds, width, height), cell);
    },
    surround: (pixel) => circle(pixel, 0.44),
  };
}

function drawGlow(lights: ImageData, cell: number): void {
  Object.assign(context, {
    globalCompositeOperation: 'lighter',
    globalAlpha: 0.28,
    imageSmoothingQuality: 'high',
  });
  // A border of one LED leaves room for the glow to fade out.
  [glow.width, glow.height] = [lights.width + 2, lights.height + 2];
  glow.getContext('2d')?.putImageData(lights, 1, 1);
  context.drawImage(glow, -cell, -cell, glow.width * cell, glow.height * cell);
}
