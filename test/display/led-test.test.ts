import { gradient, solid } from 'ledloom/effects';
import { expect, it } from 'vitest';
import { playing, virtualDisplay } from '../support/virtual-display.js';

it('finds open and shorted LEDs in display coordinates, and restores the chip', async () => {
  const { display, chip, settle, runTo } = await playing(gradient(), { chip: 'tm2677', rotate: 180, x: 2 });
  chip.openLeds.add(7);
  chip.shortedLeds.add(143);
  runTo(0);
  const before = [chip.duties(), chip.current];
  expect(await settle(display.chips[0].testLeds())).toEqual([
    { fault: 'open', led: 7, x: 6, y: 11 },
    { fault: 'short', led: 143, x: 2, y: 0 },
  ]);
  runTo(100);
  expect([chip.duties(), chip.current]).toEqual(before);
});

it('names the colour of a bad RGB LED', async () => {
  const { display, chip, settle } = await virtualDisplay({ rgb: {} });
  chip.openLeds.add(16);
  expect(await settle(display.chips[0].testLeds())).toMatchObject([{ x: 0, y: 0, color: 'green' }]);
});

it('does not count outputs that have no LED', async () => {
  const { display, chip, settle } = await virtualDisplay({ map: [[0, 0]], interrupts: { open: true } });
  chip.openLeds.add(5);
  expect(await settle(display.chips[0].testLeds())).toEqual([]);
  expect(await display.chips[0].readInterruptStatus()).toMatchObject({ open: false });
});

it('leaves a sleeping display dark', async () => {
  const { display, duty, settle, runTo } = await playing(solid());
  await display.sleep();
  await settle(display.chips[0].testLeds());
  runTo(100);
  expect(duty()).toBe(0);
});

it('sets the interrupt status that the mask lets through, until it is read', async () => {
  const { display, chip, settle } = await virtualDisplay();
  const [tm2673] = display.chips;
  chip.openLeds.add(1);
  chip.shortedLeds.add(2);
  await tm2673.setInterruptMask({ short: true });
  await settle(tm2673.testLeds());
  expect(await tm2673.readInterruptStatus()).toEqual({
    open: false,
    short: true,
    breathsEnded: [false, false, false],
  });
  expect(await tm2673.readInterruptStatus()).toMatchObject({ short: false });
});

it('is refused on a chip that has none', async () => {
  const { display } = await virtualDisplay({ chip: 'tm2666' });
  await expect(display.chips[0].testLeds()).rejects.toThrow('tm2666 has no open/short test');
});
