import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { defineEffect, InputError, layer, loadSceneFile, option } from 'ledloom';
import { builtInEffects, solid, text } from 'ledloom/effects';
import { describe, expect, it } from 'vitest';
import { gif } from '../support/encode-images.js';
import { scratch, scratchFile } from '../support/scratch.js';
import { staged } from '../support/stage.js';

async function load(content: string | Uint8Array, name = 'scene.yaml') {
  return staged(await loadSceneFile(scratchFile(name, content), builtInEffects), 32, 8);
}

const YAML = 'layers:\n  - effect: text\n    text: é你\n    fadeIn: 1s\n';

describe('a scene gives what the writer meant', () => {
  it.each([
    ['as plain YAML', YAML],
    ['as JSON', JSON.stringify({ layers: [{ effect: 'text', text: 'é你', fadeIn: '1s' }] }, undefined, '\t')],
    ['with a byte-order mark', `\ufeff${YAML}`],
    ['with CRLF', YAML.replaceAll('\n', '\r\n')],
    ['in UTF-16', Buffer.from(`\ufeff${YAML}`, 'utf16le')],
    ['in big-endian UTF-16', Buffer.from(`\ufeff${YAML}`, 'utf16le').swap16()],
    ['with decomposed accents', YAML.normalize('NFD')],
    ['in other letter case', 'LAYERS:\n  - Effect: TEXT\n    Text: é你\n    fade_in: 1000 MS\n'],
    ['with full-width letters in a name', YAML.replace('effect: text', 'effect: ｔｅｘｔ')],
    ['as a bare list', '- { effect: text, text: é你, fadeIn: 1s }'],
    ['as a single layer', 'effect: text\ntext: é你\nfadeIn: 1s'],
  ])('%s', async (_how, content) => {
    expect((await load(content)).greys(500)).toEqual(
      (await staged(layer(text('é你'), { fadeIn: 1000 }), 32, 8)).greys(500),
    );
  });

  it.each(['007', '1.50', 'no', 'null', '1e3', '0x1F', '12:30'])('with "text: %s"', async (words) => {
    expect((await load(`effect: text\ntext: ${words}`)).art()).toBe((await staged(text(words), 32, 8)).art());
  });

  it('with paths relative to the file, even from Windows', async () => {
    const scene = '- { effect: image, src: art/dot.gif }\n- effect: image\n  src: art\\dot.gif';
    const folder = scratch({ 'show/scene.yaml': scene, 'show/art/dot.gif': gif(1, 1, [{ pixels: [1] }]) });
    expect((await staged(await loadSceneFile(join(folder, 'show/scene.yaml'), builtInEffects))).art()).toBe(
      '#',
    );
  });

  it("with a user's own effect", async () => {
    const grey = defineEffect({
      name: 'grey',
      about: '',
      options: { level: option.number() },
      load: ({ level }, stage) => solid(level).load(stage),
    });
    expect(
      (await staged(await loadSceneFile(scratchFile('own.yaml', 'effect: grey\nlevel: 77'), [grey]))).grey(),
    ).toBe(77);
  });
});

describe('a slip gets its file, line, cause and fix', () => {
  it.each([
    ['color: #f80', 'Put it in quotes: "#f80"'],
    ['glow: 1', 'It goes in filters: [{ glow: … }]'],
    ['rotation: 90', 'It goes in transform: { rotation: … }'],
    ['when: t > 30', '{ live: NAME, above: 30 }'],
    ['mask: fireworks', 'effect: particles, preset: fireworks'],
    ['mask: { effect: text, text: {temp} }', "{ template: '{NAME}' }"],
    ['mask: { effect: solid, fadeEasing: spring(0.25 }', 'a comma ends it'],
    ['colr: red', 'Did you mean "color"?'],
    ['color: oragne', 'Did you mean "orange"?'],
    ['duration: 3', 'write 3s for seconds or 3ms for milliseconds'],
    ['duration: 1,5s', 'Use a point for decimals'],
    ['opacity: 50', 'For 50%, write 0.5'],
    ['opacity:', 'has no value'],
    ['blend: addd', 'Did you mean "add"?'],
    ['region: [0, 0, 4]', '[x, y, width, height]'],
    ['EFFECT: solid', 'given twice'],
    ['mask: { effect: solid, color: #fff }', 'Put it in quotes'],
    ['mask: plasm', 'Did you mean "plasma"?'],
    ['mask: { effect: image, src: absent.png }', 'no such file'],
    ['mask: { effect: shader, shade: x }', 'Use a .ts or .js scene'],
  ])('%s', async (line, message) => {
    const error = await load(`layers:\n  - effect: solid\n    ${line}\n`).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/^\S+scene\.yaml:3: .+$/);
    expect(error.message).toContain(message);
  });

  it.each([
    [
      'GBK',
      Buffer.concat([Buffer.from('effect: text\ntext: '), Buffer.from('c4e3bac3', 'hex')]),
      /:2: .*GBK.*Save it as UTF-8/,
    ],
    ['a Markdown fence', '```yaml\neffect: solid\n```', /:1: .*Markdown fence/],
    ['a JavaScript comment', '// mine\n{"effect": "solid"}', /:1: a comment starts with #/],
    ['a full-width colon', 'effect: text\ntext：你好\nspeed: 5', /:2: .*full-width colon/],
    ['a no-break space', 'effect:\u00a0solid\ncolor: red', /:1: .*no-break/],
    ['a tab', 'layers:\n\t- effect: solid', /:2: .*Use spaces/],
    ['a later version', 'version: 2\nlayers: [solid]', /:1: .*Update ledloom/],
    ['a misspelt top key', 'layer:\n  - effect: solid', /:1: .*Did you mean "layers"/],
    ['a display file', 'tiles:\n  - chip: tm2673', /:1: .*Pass it with --display/],
    ['only a comment', '# nothing', /nothing in it/],
  ])('%s', async (_name, content, message) => {
    await expect(load(content)).rejects.toThrow(message);
  });
});

describe('past a limit, a file is refused', () => {
  const levels = Array.from(
    { length: 9 },
    (_, level) => `  - &a${level + 1} [${Array(9).fill(`*a${level}`)}]`,
  );

  it.each([
    ['size', `# ${'x'.repeat(2 ** 20)}`, 'over the limit of 1 MB'],
    ['nesting', '['.repeat(100_000), 'past the limit of 100 levels'],
    [
      'aliases',
      `define:\n  - &a0 x\n${levels.join('\n')}\nlayers: [solid]`,
      'over the limit of 100,000 values',
    ],
    ['an alias of itself', 'layers: &all [{ layers: *all }]', 'inside its own anchor'],
  ])('of %s', async (_name, content, message) => {
    await expect(load(content)).rejects.toThrow(message);
  });
});

it('a scene that is damaged anywhere either plays or is refused with its line', async () => {
  const whole = readFileSync('test/stored/scene-v1.yaml', 'utf8').replace('tiny.bdf', '3x5');
  const junk = fc.oneof(
    fc.string({ maxLength: 3 }),
    fc.constantFrom('\n', '', ': ', '-1', '*', '&', '#', '[', '}'),
  );
  await fc.assert(
    fc.asyncProperty(fc.nat(whole.length), fc.nat(12), junk, async (at, cut, put) => {
      const outcome = await load(whole.slice(0, at) + put + whole.slice(at + cut)).catch((error) => error);
      if (outcome instanceof InputError) expect(outcome.message).toMatch(/scene\.yaml:\d+: .+$/);
      else expect(outcome.greys(700)).toHaveLength(32 * 8);
    }),
    { numRuns: Number(process.env.RUNS ?? 200) },
  );
});

it("JSON's null is a value left out, and YAML's a word", async () => {
  const artOfFile = async (name: string, content: string) =>
    (await staged(await loadSceneFile(scratchFile(name, content), builtInEffects), 32, 7)).art();
  expect(await artOfFile('a.json', '{ "effect": "text", "text": null, "color": null }')).not.toContain('#');
  expect(await artOfFile('a.yaml', '{ effect: text, text: null }')).toContain('#');
});
