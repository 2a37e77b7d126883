import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import sharp from 'sharp';
import { afterAll, beforeAll, describe, expect, inject, it, onTestFinished } from 'vitest';
import { until } from '../support/command.js';
import { gif } from '../support/encode-images.js';
import { startPreview } from '../support/preview.js';
import { startServe } from '../support/serve.js';

const SCENE = `layers:
  - { effect: solid, name: left, region: [0, 0, 1, 1], duration: 1s }
  - { effect: solid, name: right, region: [1, 0, 1, 1], duration: 2s }`;
const dot = (pixel: number) => gif(1, 1, [{ pixels: [pixel] }]);

describe.runIf(inject('chromium'))('the page', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: inject('chromium'),
      args: ['--disable-background-networking'],
    });
  });
  afterAll(() => browser.close());

  async function open(scene: string, files = {}, width = 1280) {
    return visit(await startPreview(scene, files), width);
  }

  async function visit({ url, cwd }, width: number) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('request', (request) => request.url().includes(url.host) || problems.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(url.href);
    await page.locator('#time:not(:empty), #token:visible').waitFor();

    /** The first LEDs of the top row of a 16-column display, as the canvas has them. */
    const drawn = (count: number) =>
      page.locator('#leds').evaluate((canvas: HTMLCanvasElement, count) => {
        const cell = canvas.width / 17;
        const redAt = (x: number) =>
          canvas.getContext('2d')!.getImageData((x + 1) * cell, cell, 1, 1).data[0];
        return Array.from({ length: count }, (_, x) => (redAt(x) > 200 ? '#' : '.')).join('');
      }, count);
    return {
      page,
      save: (name: string, content: string | Buffer) => writeFileSync(join(cwd, name), content),
      shows: (leds: string) => until(async () => expect(await drawn(leds.length)).toBe(leds)),
      reads: (selector: string, text: string) =>
        until(async () => expect(await page.textContent(selector)).toContain(text)),
    };
  }

  it('answers a seventh tab', async () => {
    const { url } = await startPreview(SCENE);
    const context = await browser.newContext();
    onTestFinished(() => context.close());
    for (let tab = 0; tab < 7; tab++) await (await context.newPage()).goto(url.href);
    await context.pages()[6].getByRole('button', { name: 'Pause' }).click();
    await until(async () => expect(await context.pages()[0].textContent('#toggle')).toBe('Play'));
  });

  it('pauses, steps and scrubs by keyboard and mouse, with mute and solo', async () => {
    const { page, shows, reads } = await open(SCENE);
    await page.keyboard.press('Space');
    await reads('#toggle', 'Play');
    await page.keyboard.press('Home');
    await page.keyboard.press('Shift+ArrowRight');
    await page.keyboard.press('ArrowLeft');
    await reads('#time', '0.150 / 2.000 s');
    await shows('##.');

    await page.getByLabel('Solo left').press('Enter');
    await shows('#..');
    await page.getByLabel('Solo left').click();
    await page.getByRole('tab', { name: 'Bus' }).click();
    await page.getByLabel('Mute left').click();
    await shows('.#.');
    await reads('#transfers', '1:0x5000 001 px');
    await page.getByLabel('Mute left').click();
    await shows('##.');
    await page.keyboard.press('Space');
    await reads('#toggle', 'Pause');
    await page.keyboard.press('Space');
    await reads('#toggle', 'Play');
    expect(await page.getByLabel('Mute left').getAttribute('aria-pressed')).toBe('false');
    await page.locator('#scrubber').fill('1500');
    await shows('.#.');
    await page
      .locator('.lane')
      .first()
      .click({ position: { x: 20, y: 5 } });
    await shows('##.');
    await reads('#ruler', '0s0.5s1s1.5s');
  });

  it('switches chip and bus speed, tries effects, and tells what breathes on the chip', async () => {
    const { page, reads } = await open(SCENE);
    await page.getByRole('button', { name: 'breathe', exact: true }).click();
    await reads('#notes', 'breathes on the chip (192 LEDs)');
    await page.selectOption('#chip', 'tm2666');
    await page.getByRole('tab', { name: 'Bus' }).click();
    await page.selectOption('#speed', '100000');
    await reads('#display', 'tm2666 16x9, emulated at 100 kHz');
    await reads('#notes', 'breathes in software');
    await page.click('#rgb');
    await reads('#display', 'tm2666 16x3');
    await page.selectOption('#chip', 'pimoroni-scroll-phat-hd');
    await reads('#display', 'pimoroni-scroll-phat-hd 17x7');
  });

  it('switches between dropping frames and prioritizing', async () => {
    const { page, reads } = await open('{ effect: plasma, size: 6 }');
    const budgetIsKept = async () =>
      Number(/(\d+) bytes a frame/.exec(await page.textContent('#status'))?.[1]) < 740;
    await page.getByRole('tab', { name: 'Bus' }).click();
    await page.selectOption('#chip', 'wall');
    await reads('#display', '16 chips 64x48');
    await until(async () => expect(await page.textContent('#status')).toMatch(/ \d{4} bytes/));
    await page.selectOption('#overload', 'prioritize');
    await until(async () => expect(await budgetIsKept()).toBe(true));
  });

  it('gives a value a list, a switch, a slider or a colour picker, by its uses', async () => {
    const { page, shows } = await open(`
      values: { mood: dark, alarm: false, level: 0, tint: black }
      layers:
        - { choose: mood, region: [0, 0, 1, 12], cases: { dark: { effect: solid, color: black }, lit: solid } }
        - { effect: solid, region: [1, 0, 1, 12], when: alarm }
        - { effect: solid, region: [2, 0, 1, 12], color: { live: level, map: { 0: black, 50: white } } }
        - { effect: solid, region: [3, 0, 1, 12], color: { live: tint } }`);
    await page.getByRole('tab', { name: 'Values' }).click();
    await page.selectOption('#values [name=mood]', 'lit');
    await shows('#...');
    await page.getByRole('switch', { name: 'alarm' }).check();
    await shows('##..');
    await page.getByRole('slider', { name: 'level' }).fill('50');
    await shows('###.');
    await page.fill('#values [type=color]', '#ffffff');
    await shows('####');
  });

  it("makes controls of an effect's options, with the YAML for them, and inputs of values", async () => {
    const { page, shows, reads } = await open(
      '{ values: { load: 1 }, effect: solid, opacity: { live: load } }',
    );
    await shows('###');
    await page.getByRole('tab', { name: 'Values' }).click();
    await page.getByRole('textbox', { name: 'load' }).fill('0');
    await page.keyboard.press('Enter');
    await shows('...');
    await page.getByRole('textbox', { name: 'load' }).fill('high');
    await page.keyboard.press('Enter');
    await reads('#error', 'load must be a number');

    await page.getByRole('tab', { name: 'Effects' }).click();
    await page.getByRole('button', { name: 'solid', exact: true }).click();
    await shows('###');
    await page.fill('#controls [name=color]', '#000');
    await page.keyboard.press('Enter');
    await shows('...');
    expect(await page.textContent('#yaml')).toBe('effect: solid\ncolor: "#000"\n');
  });

  it('hands keys to a scene that listens for them', async () => {
    const module = `import { sprite } from 'ledloom/effects';
      import { map } from 'rxjs';
      export default ({ keys$ }) => sprite('#', { position: keys$.pipe(map((key) => [key === 'ArrowRight' ? 2 : 1, 0])) });`;
    const { page, shows } = await visit(await startPreview('', { 'game.ts': module }, 'game.ts'), 1280);
    await shows('#..');
    await page.keyboard.press('ArrowRight');
    await shows('..#');
    await page.getByLabel('Up', { exact: true }).click();
    await shows('.#.');
  });

  it('under serve is a remote control that fits a phone, once it has the token', async () => {
    const { page, shows, reads } = await visit(await startServe(['--token', 'sesame']), 360);
    await page.fill('#token', 'sesame');
    await page.keyboard.press('Enter');
    await page.getByLabel('Colour').fill('#fffffe');
    await page.getByRole('button', { name: 'Add page' }).click();
    await shows('###');
    await page.getByLabel('Power').click();
    await shows('...');
    await page.getByLabel('Message').fill('Dinner is ready');
    await page.keyboard.press('Enter');
    await reads('#queue', 'Dinner is readyDismiss');
    await page.getByLabel('Remove color').click();
    await until(async () => expect(await page.textContent('#pages')).toBe(''));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  });

  it('reloads when the scene or its image is saved, and shows an error over the last good scene', async () => {
    const { page, save, shows, reads } = await open('{ effect: sprite, src: dot.gif }', {
      'dot.gif': dot(0),
    });
    save('dot.gif', dot(1));
    await shows('#.');
    save('scene.yaml', 'effect: sprite\natr: x');
    await reads('#error', 'scene.yaml:2: ');
    await shows('#.');
    save('scene.yaml', '{ effect: sprite, art: ".#" }');
    await shows('.#');
    expect(await page.isVisible('#error')).toBe(false);
  });

  it('shows a dropped image, and exports a GIF', async () => {
    const { page, shows, reads } = await open(SCENE);
    const download = page.waitForEvent('download');
    await page.click('#export');
    expect(await sharp(await (await download).path()).metadata()).toMatchObject({
      format: 'gif',
      delay: [1000, 1000],
    });

    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(bytes)], 'dot.gif'));
        return transfer;
      },
      [...dot(1)],
    );
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    await shows('..###');
    await reads('#title', 'dot.gif');
  });

  it('shows names as text, and fits a phone', async () => {
    const name = '<img src=x onerror=alert(1)> with a very long name indeed';
    const { page, reads } = await open(`layers: [{ effect: plasma, name: "${name}" }, solid]`, {}, 360);
    await reads('#tracks', name);
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
  });
});
