import { InputError } from './errors.js';

/** Older ones fail further on, and in words that tell nobody why. */
export function refuseOldNode(version = process.versions.node): void {
  if (parseInt(version) >= 20) return;
  throw new InputError(
    `ledloom needs Node 20.19 or later, and this is ${version}. Install a current one from nodejs.org; ` +
      'for a Raspberry Pi, docs/getting-started.md has the steps.',
  );
}
