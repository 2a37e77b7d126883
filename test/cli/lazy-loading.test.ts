import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { ledloom } from '../support/command.js';
import { scratch } from '../support/scratch.js';

it('a plain play loads no heavy library', async () => {
  const coverage = scratch();
  await ledloom(['play', '--text', 'Hi', '--duration', '20ms'], { env: { NODE_V8_COVERAGE: coverage } });
  const loaded = readdirSync(coverage)
    .flatMap((name) => JSON.parse(readFileSync(join(coverage, name), 'utf8')).result)
    .flatMap(({ url }) => (url.startsWith('file:') ? fileURLToPath(url) : []));
  const libraries = new Set(loaded.flatMap((file) => /node_modules\/([^/]+)/.exec(file)?.[1] ?? []));

  expect([...libraries].sort()).toEqual(['bezier-easing', 'commander', 'd3-ease', 'rxjs', 'simplex-noise']);
});

it('the bundle is ASCII, as one other letter would make Node keep all of it in two bytes a letter', () => {
  const scripts = readdirSync('dist').filter((name) => name.endsWith('.js'));
  expect(scripts.filter((name) => readFileSync(`dist/${name}`).some((byte) => byte > 127))).toEqual([]);
});
