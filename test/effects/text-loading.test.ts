import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

/** The libraries that laying words out loads, in a fresh process. */
function loadedFor(words: string) {
  const script = `
    import { createRequire } from 'node:module';
    const { loadFont } = await import('./dist/index.js');
    const loaded = new Set();
    Intl.Segmenter = new Proxy(Intl.Segmenter, { construct: (real, args) => (loaded.add('segmenter'), new real(...args)) });
    for (const height of [4, 5, 12]) (await loadFont()).layOut(process.argv[1], { height });
    for (const path of Object.keys(createRequire(import.meta.url).cache)) {
      for (const name of ['fontkit', 'bidi-js']) if (path.includes(name)) loaded.add(name);
    }
    console.log(JSON.stringify([...loaded].sort()));`;
  return JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', script, words], { encoding: 'utf8' }),
  );
}

it('Latin text loads no font file, no library and no segmenter', () => {
  expect(loadedFor('Grüße, “Việt Nam” – 21°C ♥ ↑')).toEqual([]);
  expect(loadedFor('שָלום')).toEqual(['bidi-js', 'fontkit', 'segmenter']);
});
