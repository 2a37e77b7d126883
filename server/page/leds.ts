import { type LedPlaces, type LedShape, ledPlacesOf } from '../../src/render/led-places.js';
import { byId } from './dom.js';

export interface Marks {
  readonly written: readonly number[];
  readonly breathing: readonly number[];
}

const canvas = byId<HTMLCanvasElement>('leds');
const context = canvas.getContext('2d') as CanvasRenderingContext2D;
/** One pixel for each LED. Stretched over the picture, it is the glow. */
const glow = document.createElement('canvas');
// The board is dark in either theme.
const [WRITTEN, BREATHING] = ['#4cc9f0', '#7ee787'];
const UNLIT = 28;

export function drawLeds(shape: LedShape, base64: string, marks: Marks): void {
  const { width, height } = shape;
  const places = ledPlacesOf(shape);
  const leds = Uint8ClampedArray.from(atob(base64), (byte) => byte.charCodeAt(0));
  if (leds.length !== width * height * 4) return;
  const cell = Math.max(4, Math.min(96, Math.floor(1100 / Math.max(places.width, places.height))));
  [canvas.width, canvas.height] = [(places.width + 1) * cell, (places.height + 1) * cell];
  context.translate(cell / 2, cell / 2);
  const circle = (pixel: number, radius: number): void => {
    const [x, y] = places.centreOf(pixel);
    context.beginPath();
    context.arc(x * cell, y * cell, radius * cell, 0, 2 * Math.PI);
  };

  for (let pixel = 0; pixel < width * height; pixel++) {
    const [red, green, blue, isThere] = leds.subarray(pixel * 4, pixel * 4 + 4);
    const lens = UNLIT * (1 - Math.max(red, green, blue) / 255);
    leds[pixel * 4 + 3] = Math.max(red, green, blue);
    if (!isThere) continue;
    context.fillStyle = `rgb(${red + lens} ${green + lens} ${blue + lens})`;
    circle(pixel, 0.33);
    context.fill();
  }
  Object.assign(context, {
    globalCompositeOperation: 'lighter',
    globalAlpha: 0.28,
    imageSmoothingQuality: 'high',
  });
  if (shape.ring) drawHalos(leds, places, cell);
  else drawGlow(new ImageData(leds, width, height), cell);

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
      circle(pixel, 0.44);
      context.stroke();
    }
  }
}

function drawGlow(lights: ImageData, cell: number): void {
  // A border of one LED leaves room for the glow to fade out.
  [glow.width, glow.height] = [lights.width + 2, lights.height + 2];
  glow.getContext('2d')?.putImageData(lights, 1, 1);
  context.drawImage(glow, -cell, -cell, glow.width * cell, glow.height * cell);
}

/** The glow of LEDs that are on no grid. */
function drawHalos(lights: Uint8ClampedArray, places: LedPlaces, cell: number): void {
  for (let pixel = 0; pixel < lights.length / 4; pixel++) {
    const [red, green, blue, strength] = lights.subarray(pixel * 4, pixel * 4 + 4);
    const [x, y] = places.centreOf(pixel).map((centre) => centre * cell);
    const halo = context.createRadialGradient(x, y, 0, x, y, cell);
    halo.addColorStop(0, `rgb(${red} ${green} ${blue} / ${strength / 255})`);
    halo.addColorStop(0.6, `rgb(${red} ${green} ${blue} / ${strength / 255 / 4})`);
    halo.addColorStop(1, `rgb(${red} ${green} ${blue} / 0)`);
    context.fillStyle = halo;
    context.fillRect(x - cell, y - cell, 2 * cell, 2 * cell);
  }
}
