// Bundles the package into dist/. Node loads a few large modules much faster than some hundred small ones.
import { rm } from 'node:fs/promises';
import { build } from 'esbuild';

await rm('dist', { recursive: true, force: true });
await build({
  entryPoints: { index: 'src/index.ts', effects: 'effects/index.ts', ledloom: 'cli/main.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  charset: 'utf8',
});
await build({
  entryPoints: ['cli/preview/page/index.html', 'cli/preview/page/page.css', 'cli/preview/page/page.ts'],
  outdir: 'dist/page',
  bundle: true,
  format: 'esm',
  target: 'es2022',
  charset: 'utf8',
  loader: { '.html': 'copy' },
});
