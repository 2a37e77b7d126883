// Bundles the package into dist/. Node loads a few large modules much faster than some hundred small ones.
import { readdir, rm } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { build } from 'esbuild';

/**
 * esbuild makes a chunk for each set of lazy parts that share code, which would cut what every run needs into some
 * thirty files. If each lazy part also imports all that is loaded before it, that stays in a few.
 */
const fewChunks = {
  name: 'few-chunks',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, importer }) => {
      if (kind !== 'dynamic-import') return;
      return { namespace: 'lazy', path: resolve(dirname(importer), path), pluginData: importer };
    });
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path, pluginData: importer }) => {
      const before = importer.startsWith(resolve('src')) ? './src/index.ts' : './cli/commands/play.ts';
      return { contents: `import '${before}'; export * from ${JSON.stringify(path)};`, resolveDir: '.' };
    });
  },
};

// The types take seconds to make, so only a full build replaces them.
for (const entry of await readdir('dist').catch(() => [])) {
  if (entry !== 'types' || process.argv.includes('--clean')) await rm(`dist/${entry}`, { recursive: true });
}
await build({
  entryPoints: { index: 'src/index.ts', effects: 'effects/index.ts', ledloom: 'cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  minifyWhitespace: true,
  lineLimit: 160,
  plugins: [fewChunks],
});
await build({
  entryPoints: ['server/page/index.html', 'server/page/page.css', 'server/page/page.ts'],
  outdir: 'dist/page',
  bundle: true,
  format: 'esm',
  target: 'es2022',
  charset: 'utf8',
  loader: { '.html': 'copy' },
});
