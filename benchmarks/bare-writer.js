// The least that a Node program can do to feed a chip: one write of a fixed frame, on a timer.
import i2c from 'i2c-bus';

const [number, bytes, fps] = process.argv.slice(2).map(Number);
const bus = i2c.openSync(number);
const frame = Buffer.alloc(bytes);
let due = performance.now();

function tick() {
  bus.i2cWriteSync(0x50, bytes, frame);
  // `setInterval` counts whole milliseconds, and would miss the rate.
  due += 1000 / fps;
  setTimeout(tick, Math.max(1, Math.ceil(due - performance.now())));
}
tick();
