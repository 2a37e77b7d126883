import { once } from 'node:events';
import { createServer } from 'node:net';
import { resolve } from 'node:path';
import { connect } from 'mqtt';
import { expect, it, onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { SIZE_LIMIT_OPTIONS, limitPacketSize } from '../../server/mqtt/size-limit.js';
import { startNode } from '../support/command.js';

const CONNACK = Buffer.of(0x20, 2, 0, 0);
/** The fixed header of a PUBLISH packet of 256 MB. */
const LARGEST_PUBLISH = Buffer.of(0x30, 0xff, 0xff, 0xff, 0x7f);

/** Connects with the limit, and returns the bytes that had reached the MQTT parser when the limit was exceeded. */
function bytesParsedFrom(url: string) {
  const client = connect(url, { ...SIZE_LIMIT_OPTIONS, manualConnect: true, reconnectPeriod: 0 });
  onTestFinished(() => void client.end(true));
  let bytes = 0;
  return new Promise<number>((done) => {
    limitPacketSize(client, () => done(bytes));
    client.connect().stream.on('data', (chunk) => (bytes += chunk.length));
  });
}

it('a packet is cut off after 1 MB, long before its end', async () => {
  const server = createServer((socket) => {
    socket.on('error', () => undefined).resume();
    socket.write(Buffer.concat([CONNACK, LARGEST_PUBLISH, Buffer.alloc(8e6)]));
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  expect(await bytesParsedFrom(`mqtt://127.0.0.1:${server.address().port}`)).toBeLessThan(1.2e6);
});

it('a WebSocket refuses a large frame by its header, without waiting for the rest', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close());
  const headerOf16MegabyteFrame = Buffer.of(0x82, 127, 0, 0, 0, 0, 1, 0, 0, 0);
  server.on('connection', (webSocket, { socket }) => {
    webSocket.send(CONNACK, () => socket.write(headerOf16MegabyteFrame));
  });
  await once(server, 'listening');
  expect(await bytesParsedFrom(`ws://127.0.0.1:${server.address().port}`)).toBe(CONNACK.length);
});

it('publishing padded JSON of 4,000 different lengths keeps less than 4 MB of buffers', async () => {
  const program = `
    import { Duplex } from 'node:stream';
    import { setTimeout as sleep } from 'node:timers/promises';
    import { MqttClient } from 'mqtt';
    import { padJson } from ${JSON.stringify(resolve('server/mqtt/pad-json.ts'))};

    async function keptBytes() {
      for (let round = 0; round < 3; round++) await sleep(50, gc());
      return process.memoryUsage().arrayBuffers;
    }
    const broker = new Duplex({ read() {}, write: (chunk, encoding, done) => done() });
    const client = new MqttClient(() => broker, { writeCache: false });
    broker.push(Buffer.from(${JSON.stringify([...CONNACK])}));
    const before = await keptBytes();
    for (let length = 0; length < 4000; length++) {
      await client.publishAsync('state', padJson(JSON.stringify('x'.repeat(length)), 'state'));
      // Between two messages, a sign's other work uses up the pool's slab.
      for (let used = 0; used < Buffer.poolSize; used += 1024) Buffer.allocUnsafe(1024);
    }
    console.log((await keptBytes()) - before);
    process.exit();`;
  const args = ['--expose-gc', '--import', 'tsx', '--input-type', 'module', '--eval', program];
  const { stdout, stderr } = await startNode(args).ended;
  expect(parseInt(stdout), stderr).toBeLessThan(4e6);
});
