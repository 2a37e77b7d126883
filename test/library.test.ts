import { doctor, layer, render, tune } from 'ledloom';
import { breathe, plasma, shader, solid, text } from 'ledloom/effects';
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { replay } from './support/command.js';

describe('render', () => {
  it('gives the picture, the last light, and transfers that make that light', async () => {
    const writes: Uint8Array[] = [];
    const onTransfer = ({ bytes }) => writes.push(bytes);
    const result = await render(
      text('Hi'),
      { chip: 'tm2623' },
      { duration: 500, format: 'png', ledSize: 5, onTransfer },
    );
    expect(result).toMatchObject({ duration: 500, frames: 1, errors: [], display: { width: 8, height: 8 } });
    expect(await sharp(result.picture).metadata()).toMatchObject({ format: 'png', width: 40 });
    expect(String(result.snapshot)).toContain('#####');
    expect([...replay('tm2623', writes).duties()]).toEqual(
      result.snapshot.pixels.map((pixel) => pixel!.duty[0]),
    );
  });

  it('tells where breaths ran, and which layers failed', async () => {
    expect((await render(breathe())).breaths).toEqual([{ layer: 'breathe', ledsOnChip: 192, time: 0 }]);
    const broken = layer(
      shader(() => JSON.parse('')),
      { name: 'mine' },
    );
    expect((await render(broken, {}, { duration: 50 })).errors).toMatchObject([{ layer: 'mine' }]);
  });

  it('names a misspelt option', async () => {
    await expect(render(solid(), {}, { fromat: 'gif' })).rejects.toThrow('Did you mean "format"?');
  });
});

it('tune takes a lone chip, and gives the rate that its bus allows', async () => {
  const tuning = await tune(
    plasma(),
    { chip: 'tm2673', busSpeed: 50_000, fullFrames: true },
    { duration: 2000 },
  );
  expect(tuning).toMatchObject({
    limitedBy: 'bus',
    sustainableFps: 28.6,
    displayFile: { buses: [{ speed: 50_000 }] },
  });
});

it('doctor maps the display, and lends it out before closing it', async () => {
  let lent;
  const diagnosis = await doctor(
    {
      tiles: [
        { chip: 'tm2623', rows: 1 },
        { chip: 'tm1931', y: 1 },
      ],
    },
    { afterwards: (_diagnosis, display) => (lent = display)!.setBrightness(0.5) },
  );
  expect(diagnosis).toMatchObject({
    ok: true,
    map: ['........          ', '..................'],
    regions: [
      [0, 0, 8, 1],
      [0, 1, 18, 1],
    ],
  });
  await expect(lent.wake()).rejects.toThrow('closed');
});
