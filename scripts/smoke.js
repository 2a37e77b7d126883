// Installs the package into empty projects, from a tarball and from a git URL, and uses it there.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const root = mkdtempSync(join(tmpdir(), 'ledloom-smoke-'));

const PROGRAM = `
import { layer, openDisplay, play } from 'ledloom';
import { image } from 'ledloom/effects';

const display = await openDisplay({ chip: 'tm2666', rows: 8 });
await play(layer(image('node_modules/ledloom/assets/cat.gif'), { duration: 50 }), display).finished;
console.log(display.snapshot().toString());
await display.close();
`;

const TYPE_SLIPS = `
// @ts-expect-error This chip has no such setting.
export const slip = () => openDisplay({ chip: 'tm2623', sync: 'master' });
// @ts-expect-error There is no such fit.
export const another = () => image('cat.gif', { fit: 'stretch' });
`;

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, encoding: 'utf8' });
  assert.equal(status, 0, `${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

function projectWith(name, ...installArguments) {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ type: 'module', allowScripts: { 'i2c-bus': true } }),
  );
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', ...installArguments);
  writeFileSync(join(folder, 'main.js'), PROGRAM);
  assert.match(run(folder, 'node', 'main.js'), /^([.+#]{16}\n){8}$/);
  assert.match(run(folder, 'npx', 'ledloom', 'render', '--text', 'Hi 你好', '-o', 'out.gif'), /frames in/);
  console.log(`ok: ${name}`);
  return folder;
}

function complaintOfRealBus(folder) {
  // No machine has a bus of this number, so the attempt ends before any device is opened.
  return spawnSync('npx', ['ledloom', 'play', '--text', 'Hi', '--bus', '999999'], {
    cwd: folder,
    encoding: 'utf8',
  }).stderr;
}

try {
  const packed = run('.', 'npm', 'pack', '--silent', '--pack-destination', root).trim().split('\n').at(-1);
  const tarball = join(root, packed);
  const strays = run('.', 'tar', '-tzf', tarball)
    .trim()
    .split('\n')
    .filter(
      (path) =>
        !/^package\/((dist|schema|assets|docs|examples)\/|package\.json|README\.md|CHANGELOG\.md|LICENSE)/.test(
          path,
        ),
    );
  assert.deepEqual(strays, []);

  const tools = ['typescript', '@types/node'].map((name) => `${name}@${devDependencies[name]}`);
  const typed = projectWith('from a tarball', tarball, ...tools);
  const installed = join(typed, 'node_modules/ledloom');
  const links = [...readFileSync(join(installed, 'README.md'), 'utf8').matchAll(/\]\(([^)#]+)/g)];
  assert.deepEqual(
    links.map(([, path]) => path).filter((path) => !existsSync(join(installed, path))),
    [],
  );
  writeFileSync(join(typed, 'main.ts'), PROGRAM + TYPE_SLIPS);
  run(typed, 'npx', 'tsc', '--strict', '--noEmit', '--module', 'nodenext', '--types', 'node', 'main.ts');
  console.log('ok: strict TypeScript');
  if (process.platform === 'linux') assert.match(complaintOfRealBus(typed), /There is no \/dev\/i2c-999999/);

  const unbuilt = projectWith('where i2c-bus did not build', tarball, '--ignore-scripts');
  assert.match(complaintOfRealBus(unbuilt), /npm rebuild i2c-bus|needs Linux/);

  projectWith('from a git URL', `git+${pathToFileURL(process.cwd())}`);
} finally {
  rmSync(root, { recursive: true, force: true });
}
