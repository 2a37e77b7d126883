// Preloaded into the command: puts the stand-in in node-hid's place, with a TM2673 behind it, and saves its state at exit.
import { writeFileSync } from 'node:fs';
import Module from 'node:module';
import { emulateChip } from '../../src/emulator/emulate-chip.js';
import { Mcp2221StandIn } from './mcp2221-stand-in.js';

const chip = emulateChip('tm2673');
const bridge = new Mcp2221StandIn(new Map([[0x50, chip]]));

const { require: load } = Module.prototype;
Module.prototype.require = function (this: Module, id: string) {
  return id === 'node-hid' ? bridge.nodeHid : load.call(this, id);
} as typeof load;

process.on('exit', () => {
  const { clock, violations, openHandles } = bridge;
  writeFileSync(
    'bridge.json',
    JSON.stringify({ clock, violations, openHandles, duties: [...chip.duties()] }),
  );
});
