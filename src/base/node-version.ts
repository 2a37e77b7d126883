import { InputError } from './errors.js';

/** Fonts need `require()` of ES modules. The range is that of `engines` in package.json. */
export function refuseOldNode(version = process.versions.node): void {
  const [major, minor] = version.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return;
  throw new InputError(
    `ledloom needs Node 22.12 or later, or Node 20 from 20.19 on, and this is ${version}. ` +
      'Install a current one from nodejs.org; for a Raspberry Pi, docs/getting-started.md has the steps.',
  );
}
