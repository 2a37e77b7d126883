// One host of the network benchmark. It tells its parent of each picture, with the time on the machine's clock.
import { openDisplay, play } from 'ledloom';
import { stream } from 'ledloom/effects';

const show = (bytes) => {
  const at = Number(process.hrtime.bigint()) / 1e6;
  // Later, so that telling takes no core from another host that is about to show its picture.
  setTimeout(() => process.send({ at, bytes }), 5);
};
const display = await openDisplay({ width: 32, height: 24, output: { levels: 'srgb', show } });
await play(stream(process.argv[2]), display).ready;
