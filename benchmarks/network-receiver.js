// One host of the network benchmark. It keeps each picture, with the time on the machine's clock.
import { openDisplay, play } from 'ledloom';
import { stream } from 'ledloom/effects';

const pictures = [];
const show = (bytes) => void pictures.push({ at: Number(process.hrtime.bigint()) / 1e6, bytes });
const display = await openDisplay({ width: 32, height: 24, output: { levels: 'srgb', show } });
await play(stream(process.argv[2]), display).ready;
// Only when asked, so that telling takes no core from another host that is about to show its picture.
process.on('message', () => process.send(pictures.splice(0)));
process.send([]);
