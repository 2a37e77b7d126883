import { byId, themeColor } from './dom.js';

export interface Marks {
  readonly written: readonly number[];
  readonly breathing: readonly number[];
}

const canvas = byId<HTMLCanvasElement>('leds');
const context = canvas.getContext('2d') as CanvasRenderingContext2D;
/** One pixel for each LED. Stretched over the picture, it is the glow. */
const glow = document.createElement('canvas');
const [WRITTEN, BREATHING] = ['written', 'breathing'].map(themeColor);
const UNLIT = 28;

export function drawLeds(width: number, height: number, base64: string, marks: Marks): void {
  const leds = Uint8ClampedArray.from(atob(base64), (byte) => byte.charCodeAt(0));
  if (leds.length !== width * height * 4) return;
  const cell = Math.max(4, Math.min(56, Math.floor(1100 / Math.max(width, height))));
  // A border of one LED leaves room for the glow to fade out.
  [glow.width, glow.height] = [width + 2, height + 2];
  [canvas.width, canvas.height] = [(width + 1) * cell, (height + 1) * cell];
  context.translate(cell / 2, cell / 2);
  const circle = (pixel: number, radius: number): void => {
    context.beginPath();
    context.arc(
      ((pixel % width) + 0.5) * cell,
      (Math.floor(pixel / width) + 0.5) * cell,
      radius * cell,
      0,
      2 * Math.PI,
    );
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
  glow.getContext('2d')?.putImageData(new ImageData(leds, width, height), 1, 1);
  Object.assign(context, {
    globalCompositeOperation: 'lighter',
    globalAlpha: 0.28,
    imageSmoothingQuality: 'high',
  });
  context.drawImage(glow, -cell, -cell, glow.width * cell, glow.height * cell);

  Object.assign(context, {
    globalCompositeOperation: 'source-over',
    globalAlpha: 0.7,
    lineWidth: Math.max(1, cell / 28),
  });
  // The rings differ in their dashes too, for eyes that do not tell the colours apart.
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
