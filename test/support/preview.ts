import { startLedloom } from './command.js';
import { scratch } from './scratch.js';

/** `ledloom preview scene.yaml`, on a port of its own. */
export async function startPreview(scene: string, files = {}, input = 'scene.yaml', ...flags: string[]) {
  const cwd = scratch({ 'scene.yaml': scene, ...files });
  const preview = startLedloom(['preview', input, '--port', '0', ...flags], { cwd });
  await preview.says('Ctrl-C');
  return { ...preview, cwd, url: new URL(/http:\S+/.exec(preview.output.stdout)![0]) };
}
