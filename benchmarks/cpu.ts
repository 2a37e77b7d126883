import { fileURLToPath } from 'node:url';
import { type Canvas, createCanvas, loadImage } from '@napi-rs/canvas';
import { type Effect, layer, stack, tween } from 'ledloom';
import { image, solid, sprite, text } from 'ledloom/effects';
import sharp from 'sharp';
import { srgbToLinear } from '../src/graphics/srgb.js';
import { VirtualRun } from '../src/render/virtual-run.js';
import { checkAtLeast, checkAtMost, median, printTable, times } from './report.js';
import { BALL, CAT, WORDS, chipGrid } from './scenes.js';

const ROUNDS = 9;
/** Each round starts a new player, whose first few thousand frames are slower. */
const FRAMES = 20_000;

/** An image, a rotating sprite, scrolling text and an additive wash. */
function fourLayers(scale: number): Effect[] {
  return [
    image(CAT, { fit: 'fill' }),
    sprite(BALL, {
      position: [8 * scale - 2.5, 6 * scale - 2.5],
      scale,
      rotation: tween(0, 360, 2000, { repeat: Infinity }),
    }),
    text(WORDS, { speed: 30, scale }),
    layer(solid(tween('#000', '#036', 1000, { pingPong: true })), { blend: 'add' }),
  ];
}

/** µs a frame, from the time to the planned transfers, through the player with its clock and stats. */
async function timeLedloom(
  layers: Effect[],
  columns: number,
  rows: number,
  frames = FRAMES,
): Promise<number> {
  const display = { ...chipGrid(columns, rows), refresh: 0 };
  const run = new VirtualRun(
    stack(...layers),
    display,
    { duration: (frames * 1000) / 60 },
    { instant: true, chips: 'none' },
  );
  let drawn = 0;
  run.playback.frames$.subscribe(() => drawn++);
  await run.playback.ready;
  const began = performance.now();
  await run.play();
  return ((performance.now() - began) * 1000) / drawn;
}

/** The same scene as one would write it on a canvas, then a gamma table and a full frame for each chip. */
async function canvasTimer(scale: number): Promise<() => number> {
  const [width, height] = [16 * scale, 12 * scale];
  const context = createCanvas(width, height).getContext('2d');
  const cat = await loadImage(
    await sharp(fileURLToPath(CAT)).resize(width, height, { fit: 'fill' }).png().toBuffer(),
  );
  const ball = ballCanvas();
  const gamma = Uint8Array.from({ length: 256 }, (_, level) => Math.round(255 * srgbToLinear(level / 255)));
  const writes = Array.from({ length: scale * scale }, () => new Uint8Array(193));
  Object.assign(context, { font: `${8 * scale}px sans-serif`, imageSmoothingEnabled: false });
  const lap = context.measureText(WORDS).width + width;

  const drawFrame = (time: number): void => {
    context.globalCompositeOperation = 'source-over';
    context.clearRect(0, 0, width, height);
    context.drawImage(cat, 0, 0);
    context.save();
    context.translate(width / 2, height / 2);
    context.rotate((time / 2000) * 2 * Math.PI);
    context.scale(scale, scale);
    context.drawImage(ball, -2.5, -2.5);
    context.restore();
    context.fillStyle = 'white';
    context.fillText(WORDS, width - (Math.floor(time * 0.03) % lap), 9 * scale);
    const wash = 1 - Math.abs(((time / 1000) % 2) - 1);
    context.globalCompositeOperation = 'lighter';
    context.fillStyle = `rgb(0,${Math.round(51 * wash)},${Math.round(102 * wash)})`;
    context.fillRect(0, 0, width, height);

    const { data } = context.getImageData(0, 0, width, height);
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++, at += 4) {
        const grey = (54 * data[at] + 183 * data[at + 1] + 19 * data[at + 2]) >> 8;
        writes[((y / 12) | 0) * scale + (x >> 4)][1 + (y % 12) * 16 + (x & 15)] = gamma[grey];
      }
    }
  };
  return () => {
    const began = performance.now();
    for (let frame = 0; frame < FRAMES; frame++) drawFrame((frame * 1000) / 60);
    return ((performance.now() - began) * 1000) / FRAMES;
  };
}

function ballCanvas(): Canvas {
  const canvas = createCanvas(5, 5);
  const context = canvas.getContext('2d');
  Array.from(BALL.replace(/\s/g, '')).forEach((mark, pixel) => {
    context.fillStyle = { '#': '#fff', '+': '#a0a0a0' }[mark] ?? '#505050';
    context.fillRect(pixel % 5, Math.floor(pixel / 5), 1, 1);
  });
  return canvas;
}

/** Takes turns, so that a busy moment of the machine falls on all alike. */
async function timeInTurn(...timers: (() => number | Promise<number>)[]): Promise<number[][]> {
  const samples = timers.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, timer] of timers.entries()) samples[index].push(await timer());
  }
  return samples;
}

/** Compares within each round, since the machine's pace changes between rounds. */
function ratio(above: readonly number[], below: readonly number[]): number {
  return median(above.map((time, round) => time / below[round]));
}

export async function cpu(): Promise<void> {
  const rows: (string | number)[][] = [];
  const gains: number[] = [];
  for (const scale of [1, 4]) {
    const [own, canvas] = await timeInTurn(
      () => timeLedloom(fourLayers(scale), scale, scale),
      await canvasTimer(scale),
    );
    const gain = ratio(canvas, own);
    rows.push([
      `${16 * scale}x${12 * scale}`,
      `${median(own).toFixed(1)} µs`,
      `${median(canvas).toFixed(1)} µs`,
      times(gain),
    ]);
    gains.push(gain);
  }
  printTable(['size', 'ledloom', 'canvas', 'ledloom is faster by'], rows);

  const tenfold = Array.from({ length: 10 }, () => fourLayers(4)).flat();
  const [usual, leds, layers] = await timeInTurn(
    () => timeLedloom(fourLayers(4), 4, 4, 300),
    () => timeLedloom(fourLayers(12), 16, 10, 300),
    () => timeLedloom(tenfold, 4, 4, 300),
  );
  const [short, long] = await timeInTurn(
    () => timeLedloom([text(WORDS, { speed: 60 })], 1, 1),
    () => timeLedloom([text(WORDS.repeat(2400).slice(0, 100_000), { speed: 60 })], 1, 1),
  );
  const byLeds = ratio(leds, usual);
  const byLayers = ratio(layers, usual);
  const byLength = ratio(long, short);
  checkAtLeast('the speed against canvas at 16x12', gains[0], { goal: 3, floor: 1.7 });
  checkAtLeast('the speed against canvas at 64x48', gains[1], { goal: 1.2, floor: 0.8 });
  checkAtMost('the cost of ten times the LEDs (160 chips)', byLeds, { goal: 12, ceiling: 11 });
  checkAtMost('the cost of ten times the layers (40)', byLayers, { goal: 12, ceiling: 9 });
  checkAtMost('a frame of 100,000 characters against one of 43', byLength, { goal: 1.5, ceiling: 1.5 });
}
