import { writeFile } from 'node:fs/promises';
import sharp, { type OverlayOptions } from 'sharp';
import { image } from '../effects/index.js';
import { type DisplayOptions, render } from '../src/index.js';

const [WIDTH, HEIGHT, GAP] = [192, 144, 12];

/** A drawing on white, a thin logo with a wide margin, and a dull picture. */
const ORIGINALS = [
  `<rect width="400" height="300" fill="white"/>
   <g fill="none" stroke="#222" stroke-width="5" stroke-linejoin="round" stroke-linecap="round">
     <path d="M112 132H252V206Q252 238 220 238H144Q112 238 112 206z"/>
     <path d="M252 152H270Q296 152 296 179T270 206H252M154 106Q140 88 154 64M210 106Q196 88 210 64"/>
   </g>`,
  `<path d="M200 96L213 134H254L221 158L233 197L200 173L167 197L179 158L146 134H187z"
     fill="none" stroke="#d22" stroke-width="4" stroke-linejoin="round"/>`,
  `<linearGradient id="sky" x2="0" y2="1"><stop stop-color="#39424f"/><stop offset="1" stop-color="#59564f"/></linearGradient>
   <rect width="400" height="300" fill="url(#sky)"/><rect y="225" width="400" height="75" fill="#2c353f"/>
   <path d="M190 40V190H85zM215 75V190H300z" fill="#8f8a7e"/><path d="M75 205H325L290 245H110z" fill="#7d5f4c"/>`,
];
const DISPLAYS: readonly DisplayOptions[] = [{ chip: 'tm2673' }, { chip: 'tm2673', rgb: {}, grid: [1, 3] }];

/** A row for each picture: the original, and then without and with `enhance`, on one colour and on RGB. */
export async function drawEnhancing(file: string): Promise<void> {
  const parts: OverlayOptions[] = [];
  for (const [row, shapes] of ORIGINALS.entries()) {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="400" height="300">${shapes}</svg>`;
    const original = await sharp(Buffer.from(svg)).png().toBuffer();
    const pictures: Buffer[] = [await sharp(original).resize(WIDTH, HEIGHT).toBuffer()];
    for (const display of DISPLAYS) {
      for (const enhance of [false, true]) {
        const options = { duration: 1, format: 'png', ledSize: WIDTH / 16 } as const;
        const { picture = [] } = await render(image(original, { enhance }), display, options);
        pictures.push(Buffer.from(picture));
      }
    }
    for (const [column, input] of pictures.entries())
      parts.push({ input, left: GAP + column * (WIDTH + GAP), top: GAP + row * (HEIGHT + GAP) });
  }
  const size = { width: GAP + 5 * (WIDTH + GAP), height: GAP + ORIGINALS.length * (HEIGHT + GAP) };
  const sheet = sharp({ create: { ...size, channels: 3, background: '#333' } }).composite(parts);
  await writeFile(file, await sheet.png({ palette: true, dither: 0 }).toBuffer());
}
