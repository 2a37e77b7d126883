import { layer, render } from 'ledloom';
import { solid, text } from 'ledloom/effects';
import sharp from 'sharp';
import { describe, expect, inject, it } from 'vitest';
import { ledloom, replay } from '../support/command.js';
import { example } from '../support/panel.js';
import { busWith } from '../support/real-bus.js';
import { scratchFile } from '../support/scratch.js';

/** The box of a picture's bright pixels, as shares of its size, with their mean colour and how much of the box they fill. */
async function brightPartOf(scene, display) {
  const { picture } = await render(scene, display, { duration: 1, format: 'png' });
  const { data, info } = await sharp(picture).removeAlpha().raw().toBuffer({ resolveWithObject: true });
  const bright = [...Array(info.width * info.height).keys()].filter(
    (at) => Math.max(...data.subarray(3 * at, 3 * at + 3)) > 240,
  );
  const [xs, ys] = [bright.map((at) => at % info.width), bright.map((at) => Math.floor(at / info.width))];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const [width, height] = [Math.max(...xs) - left + 1, Math.max(...ys) - top + 1];
  const middle = 3 * bright[bright.length >> 1];
  return {
    x: (left + width / 2) / info.width,
    y: (top + height / 2) / info.height,
    aspect: width / height,
    filled: bright.length / (width * height),
    color: [...data.subarray(middle, middle + 3)],
  };
}

describe('a picture of a panel', () => {
  it('has a key in its place and shape', async () => {
    const { x, y, aspect, filled } = await brightPartOf(
      layer(solid(), { region: 'Space' }),
      await example('keyboard'),
    );
    expect([x, y, aspect]).toEqual([expect.closeTo(0.43, 1), expect.closeTo(0.8, 1), expect.closeTo(7, 0)]);
    // Its legend is dark.
    expect(filled).toSatisfy((share) => share > 0.85 && share < 0.98);
  });

  it('has segments as segments', async () => {
    const [minus, one] = await Promise.all(
      ['-', '1'].map((words) => brightPartOf(text(words), { board: '7-segment' })),
    );
    expect([minus.aspect > 3, one.aspect < 0.15]).toEqual([true, true]);
  });

  it('has an icon in its tint', async () => {
    const { color, filled } = await brightPartOf(layer(solid(), { region: 'fan' }), await example('fryer'));
    expect([color, filled < 0.6]).toEqual([
      [0x33, 0x99, 0xff].map((byte) => expect.closeTo(byte, -1.3)),
      true,
    ]);
  });

  it('takes an icon from an SVG file, and names one that is missing', async () => {
    const svg =
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10"><rect y="4" width="10" height="2"/></svg>';
    const lights = (icon: string) => ({ lights: [{ at: [0, 0], size: [9, 9], icon }] });
    expect((await brightPartOf(solid(), lights(scratchFile('bar.svg', svg)))).aspect).toBeCloseTo(5, -0.5);
    await expect(brightPartOf(solid(), lights('absent.svg'))).rejects.toThrow('absent.svg');
  });

  it('in a log has strokes, and not a dot for each segment', async () => {
    const { stdout } = await ledloom([
      'play',
      '--board',
      '7-segment',
      '--text',
      '8888',
      '--duration',
      '20ms',
    ]);
    expect(stdout).toMatch(/#{5,}.*#{5,}.*#{5,}.*#{5,}/);
  });
});

describe('doctor --walk', () => {
  const FRYER = ['--display', 'examples/panels/fryer.display.yaml'];
  const walk = async (keys: string, args: string[], env = {}) => {
    const { stdout, code } = await ledloom(['doctor', '--walk', ...args], { env, input: keys });
    return {
      code,
      lines: stdout
        .split('\n')
        .filter((line) => line.startsWith('LED'))
        .map((line) => line.replace(/ +/g, ' ')),
    };
  };

  it('names each LED, and steps on a key', async () => {
    const [down, left] = ['\x1b[B', '\x1b[D'];
    expect(await walk(` ${left}${down.repeat(4)}${left}q `, FRYER)).toEqual({
      code: 0,
      lines: [
        'LED 0 GRID1/SEG1 time, segment a',
        'LED 1 GRID1/SEG2 time, segment b',
        'LED 0 GRID1/SEG1 time, segment a',
        'LED 16 GRID2/SEG1 time, segment a',
        'LED 32 GRID3/SEG1 time, segment a',
        'LED 48 GRID4/SEG1 time, segment a',
        'LED 64 GRID5/SEG1 fan',
        'LED 63 GRID4/SEG16 not used',
      ],
    });
  });

  it('ends after the last LED', async () => {
    const { lines } = await walk('\n'.repeat(30), ['--chip', 'tm1931']);
    expect([lines.length, lines.at(-1)]).toEqual([18, 'LED 17 OUT18 pixel 17, 0']);
  });

  it.runIf(inject('hasStandIn'))(
    'lights that LED alone on a real bus, also one that no light uses',
    async () => {
      const bus = busWith({ chips: [0x3c] });
      await walk(' '.repeat(9), [...FRYER, '--bus', String(bus.number), '--keep'], bus.env);
      const duties = [...replay('tm2666', bus.written()).duties()];
      expect(duties.flatMap((duty, led) => (duty > 0 ? led : []))).toEqual([9]);
    },
  );
});

it.runIf(inject('hasStandIn')).each([
  ['tm2677', 'a tm2677 can also be at 0x55, 0x5a or 0x5f'],
  ['tm2673', 'any address from 0x50 to 0x5f'],
])('a silent %s gets its other addresses listed', async (chip, message) => {
  const bus = busWith({ chips: [] });
  expect((await bus.play('--chip', chip)).stderr).toContain(message);
  expect(
    (await ledloom(['doctor', '--chip', chip, '--bus', String(bus.number)], { env: bus.env })).stdout,
  ).toContain(message);
});
