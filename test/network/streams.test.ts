import { Socket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { doctor, layer, openDisplay, play, render, stack, tune } from 'ledloom';
import { gradient, plasma, solid, stream } from 'ledloom/effects';
import { Sender } from 'sacn';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decodeDdp } from '../../src/network/ddp.js';
import { decodeSacn, encodeSacnData } from '../../src/network/sacn.js';
import { startLedloom, until } from '../support/command.js';
import { collect, playing } from '../support/virtual-display.js';
import { scratch } from '../support/scratch.js';
import { ddp, freeUdpPort, udpSocket } from '../support/udp.js';

vi.mock('node:dns/promises', { spy: true });

/** A scene in real time, on a panel that keeps its sRGB bytes. */
async function onPanel(scene, width = 2, height = 1) {
  const pictures: number[][] = [];
  const display = await openDisplay({
    width,
    height,
    output: { levels: 'srgb', show: (bytes) => pictures.push([...bytes]) },
  });
  onTestFinished(() => display.close());
  const player = play(scene, display);
  const warnings = collect(player.warnings$);
  await player.ready;
  return {
    player,
    display,
    warnings,
    pictures,
    shows: (bytes: number[]) => until(() => expect(pictures.at(-1)).toEqual(bytes)),
  };
}

const greys = (...levels: number[]) => levels.flatMap((level) => [level, level, level]);

describe('a stream', () => {
  it('is a layer, and what is beneath shows again when its sender stops', async () => {
    const [port, { send }] = [await freeUdpPort(), await udpSocket()];
    const { shows, pictures } = await onPanel(
      stack(solid(50), layer(stream(`ddp://127.0.0.1:${port}`, { timeout: 300 }), { region: [1, 0, 1, 1] })),
    );
    send(ddp([255, 128, 1]), port);
    await until(() => expect(pictures).toContainEqual([50, 50, 50, 255, 128, 1]));
    await shows(greys(50, 50));
  });

  it.each([
    [{ channels: 1, serpentine: true }, [10, 20, 30, 40], greys(10, 20, 40, 30)],
    [{ channels: 1, levels: 'linear', offset: 2 }, [9, 9, 0, 55, 128, 255], greys(0, 128, 188, 255)],
    [{ channels: 4, width: 1, height: 1 }, [255, 0, 0, 100], [1, 2, 3, 4].flatMap(() => [255, 100, 100])],
    [{ channels: 1, width: 4, height: 2 }, [0, 255, 255, 255, 0, 0, 9, 9], greys(188, 255, 0, 9)],
  ])('reads its bytes by %j', async (options, bytes, expected) => {
    const [port, { send }] = [await freeUdpPort(), await udpSocket()];
    const { shows } = await onPanel(stream(`ddp://127.0.0.1:${port}`, { ...options, timeout: 60_000 }), 2, 2);
    send(ddp(bytes), port);
    await shows(expected);
  });

  it('takes sACN from the npm package', async () => {
    const port = await freeUdpPort();
    const { shows } = await onPanel(stream(`sacn://127.0.0.1:${port}/3`));
    const sender = new Sender({ universe: 3, port, useUnicastDestination: '127.0.0.1' });
    onTestFinished(() => sender.close());
    await sender.send({ payload: { 1: 200, 5: 7 }, useRawDmxValues: true });
    await shows([200, 0, 0, 0, 7, 0]);
  });

  it('answers the queries of xLights', async () => {
    const [port, { send, packets }] = [await freeUdpPort(), await udpSocket()];
    await onPanel(stream(`ddp://127.0.0.1:${port}`));
    for (const id of [251, 250]) send(ddp([], { flags: 0x42, id }), port);
    await until(() => expect(packets).toHaveLength(2));
    expect(
      packets.map((packet) => [packet[0], packet[3], JSON.parse(String(packet.subarray(10)))]),
    ).toMatchObject([
      [0x45, 251, { status: { man: 'ledloom', ver: expect.stringMatching(/^\d/) } }],
      [0x45, 250, { config: { ports: [{ l: '2', ts: '0' }] } }],
    ]);
  });

  it('shows the newest of a burst, and not each in turn', async () => {
    const [port, { send }] = [await freeUdpPort(), await udpSocket()];
    const { shows, pictures } = await onPanel(stream(`ddp://127.0.0.1:${port}`));
    for (let level = 1; level <= 100; level++) send(ddp(greys(level, level)), port);
    await shows(greys(100, 100));
    expect(pictures.length).toBeLessThan(20);
  });

  it('counts and drops bad packets, and those of senders that are not allowed', async () => {
    const [port, other, { send }] = [await freeUdpPort(), await freeUdpPort(), await udpSocket()];
    const { warnings, pictures } = await onPanel(
      stack(
        stream(`ddp://127.0.0.1:${port}`, { allow: ['127.0.0.0/8'] }),
        stream(`ddp://127.0.0.1:${other}`, { allow: '127.0.0.2' }),
      ),
    );
    send(ddp(greys(9, 9)), other);
    for (let count = 0; count < 100; count++) send(Buffer.from('GET / HTTP/1.1'), port);
    await until(() => expect(warnings).toHaveLength(3));
    expect(warnings.toSorted((a, b) => a.length - b.length).join()).toMatch(/1 packet,.*100 packets/);
    expect([warnings.join(), pictures]).toEqual([expect.stringContaining('not allowed'), [greys(0, 0)]]);
  });

  it.each([
    [6, []],
    [2, [expect.stringContaining('gets 2 channels, too few for 2x1 pixels of 3')]],
  ])('says so if %i channels never fill its picture', async (length, expected) => {
    const [port, { send }] = [await freeUdpPort(), await udpSocket()];
    const { warnings, pictures } = await onPanel(stream(`ddp://127.0.0.1:${port}`));
    for (let level = 1; level <= 20; level++) send(ddp(Array(length).fill(level)), port);
    await until(() => expect(pictures.at(-1)?.[0]).toBe(20));
    expect(warnings).toEqual(expected);
  });

  it('shows DDP with no push, and does not take a picture of many packets for a short one', async () => {
    const [port, { send }] = [await freeUdpPort(), await udpSocket()];
    const { shows, warnings } = await onPanel(stream(`ddp://127.0.0.1:${port}`), 30);
    for (let pixel = 0; pixel < 30; pixel++) send(ddp(greys(200), { flags: 0x40, offset: 3 * pixel }), port);
    await shows(new Array(90).fill(200));
    expect(warnings).toEqual([]);
  });

  it('keeps its port through a swap, frees it at the end, and says when another program has it', async () => {
    const port = await freeUdpPort();
    const scene = stream(`ddp://127.0.0.1:${port}`);
    const { player, display } = await onPanel(scene);
    await player.swap(scene);
    await player.stop();
    await udpSocket(port);
    await expect(play(scene, display).finished).rejects.toThrow('Another program listens there');
  });

  it('joins the groups of its universes and of their sync, only when asked', async () => {
    // Nothing is really bound or joined.
    const bind = vi.spyOn(Socket.prototype, 'bind').mockImplementation(function () {
      setImmediate(() => this.emit('listening'));
      return this;
    });
    const join = vi.spyOn(Socket.prototype, 'addMembership').mockImplementation(() => undefined);
    onTestFinished(() => [bind, join].forEach((spy) => spy.mockRestore()));
    await onPanel(stream('sacn://0.0.0.0/255'), 200);
    expect(join).not.toHaveBeenCalled();
    const { warnings } = await onPanel(stream('sacn://0.0.0.0/255', { multicast: true }), 200);
    expect(join.mock.calls).toEqual([['239.255.0.255'], ['239.255.1.0']]);

    let sequence = 0;
    const hear = (syncAddress: number) => {
      const content = { source: '01'.repeat(16), universe: 255, priority: 100, data: Uint8Array.of(1) };
      const packet = encodeSacnData({ ...content, sequence: ++sequence, syncAddress });
      bind.mock.contexts[0].emit('message', packet, { address: '127.0.0.1', port: 1 });
    };
    for (const address of [0, 255, 7962, 7962]) hear(address);
    expect(join.mock.calls.slice(2)).toEqual([['239.255.31.26']]);
    join.mockImplementationOnce(() => {
      throw Object.assign(new Error(), { code: 'ENOBUFS' });
    });
    for (let address = 1; address <= 12; address++) hear(address);
    expect([join.mock.calls.length, warnings]).toEqual([
      9,
      [expect.stringContaining('igmp_max_memberships'), expect.stringContaining('8 others already')],
    ]);
  });

  it('opens no port in render, and says why it is empty', async () => {
    const { port } = await udpSocket();
    expect((await render(stream(`ddp://127.0.0.1:${port}`), {}, { duration: 0 })).warnings).toEqual([
      expect.stringContaining('Nothing listens'),
    ]);
  });
});

describe('a tile that is sent', () => {
  it.each(['ddp', 'sacn'])(
    'arrives by %s as it would have shown here, and goes when the display closes',
    async (protocol) => {
      const url = `${protocol}://127.0.0.1:${await freeUdpPort()}`;
      const scene = gradient({ colors: ['#f80', '#013', 'white'] });
      const [here, there] = [
        await onPanel(scene, 40, 30),
        await onPanel(stream(url, { timeout: protocol === 'ddp' ? 900 : 60_000 }), 40, 30),
      ];
      const display = await openDisplay({ send: url, width: 40, height: 30 });
      play(scene, display);
      await until(() => expect(here.pictures).toHaveLength(1));
      await there.shows(here.pictures[0]);
      await display.close({ keep: true });
      await there.shows(new Array(3600).fill(0));
    },
  );

  it('gets its data before any host gets its push, and a still again five times a second', async () => {
    const { port, packets } = await udpSocket();
    const tiles = [0, 1].map((index) => ({
      send: `ddp://127.0.0.1:${port}`,
      x: index,
      width: 1,
      offset: 3 * index,
    }));
    const { runTo, frames } = await playing(solid(), { tiles });
    await until(() => (runTo(frames.length * 200), expect(packets.length).toBeGreaterThan(8)));
    runTo(frames.length * 200);
    const lastFour = () =>
      packets
        .slice(-4)
        .map((packet) => decodeDdp(packet))
        .map(({ push, offset }) => (push ? 'push' : offset));
    await until(() => expect(lastFour()).toEqual([0, 3, 'push', 'push']));
    expect(frames.slice(0, 3).map(({ time }) => Math.round(time))).toEqual([0, 200, 400]);
  });

  it.each([
    ['ddp', decodeDdp],
    ['sacn', decodeSacn],
  ])('is kept black by %s while the display sleeps, and no longer', async (protocol, decode) => {
    const { port, packets, send } = await udpSocket();
    const { display, runTo } = await playing(solid(), { send: `${protocol}://127.0.0.1:${port}`, width: 1 });
    await until(() => (runTo(0), expect(packets).not.toEqual([])));
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    /** The first byte of each picture that is sent in some ms. */
    const sentIn = async (milliseconds: number) => {
      for (let time = 0; time < milliseconds; time += 100) await vi.advanceTimersByTimeAsync(100);
      send(Buffer.from('marker'), port);
      while (String(packets.at(-1)) !== 'marker') await new Promise(setImmediate);
      return packets.splice(0).flatMap((packet) => decode(packet).data?.[0] ?? []);
    };
    await display.sleep();
    await sentIn(0);
    expect(await sentIn(3000)).toEqual(new Array(15).fill(0));
    await display.wake();
    runTo(100);
    expect(await sentIn(1000)).toEqual([255]);
    await display.sleep();
    await display.close();
    expect(vi.getTimerCount()).toBe(0);
  });

  it('is one fault and one recovery while its host is down or has no address, and delays nobody', async () => {
    const [up, downPort, named] = [await udpSocket(), await freeUdpPort(), await udpSocket()];
    let resolves = false;
    vi.mocked(lookup).mockImplementation(async (host) => {
      if (host === 'slow.test') await new Promise(() => undefined);
      if (host === 'sign.test' && !resolves) throw Object.assign(new Error(), { code: 'ENOTFOUND' });
      return { address: '127.0.0.1', family: 4 };
    });
    onTestFinished(() => void vi.mocked(lookup).mockReset());
    const urls = [`127.0.0.1:${up.port}`, `127.0.0.1:${downPort}`, `sign.test:${named.port}`, 'slow.test'];
    const { display, runTo, frames, errors, scheduler } = await playing(plasma({ size: 3 }), {
      tiles: urls.map((url, y) => ({ send: `ddp://${url}`, y, width: 8 })),
    });
    const events = collect(display.outputEvents$);
    const playUntil = (length: number) =>
      until(() => (runTo(scheduler.now() + 50), expect(events).toHaveLength(length)));
    await playUntil(2);
    resolves = true;
    const back = await udpSocket(downPort);
    await playUntil(4);
    expect(events.map(({ type }) => type)).toEqual(['fault', 'fault', 'recovery', 'recovery']);
    expect(errors.map(({ message }) => message).sort()).toEqual([
      expect.stringContaining('nothing listens'),
      expect.stringContaining('does not resolve'),
    ]);
    expect(frames.length).toBeGreaterThanOrEqual((scheduler.now() * 60) / 1000);
    expect([up, back, named].map(({ packets }) => packets.length > 0)).toEqual([true, true, true]);
    await display.close();
  });

  it('is sent nothing by render, tune or the emulator, and is examined by doctor', async () => {
    const [{ port, packets, send }, downPort] = [await udpSocket(), await freeUdpPort()];
    const tiles = [port, downPort].map((each, y) => ({ send: `ddp://127.0.0.1:${each}`, y, width: 100 }));
    expect((await render(solid(), { tiles }, { duration: 500 })).snapshot.toString()).toMatch(
      /^#{100}\n#{100}$/,
    );
    expect((await tune(plasma(), { tiles }, { duration: 500 })).outputs[0].megabitsPerSecond).toBeCloseTo(
      0.144,
      2,
    );
    await (await playing(solid(), { tiles, emulate: true })).display.close();
    send(Buffer.from('marker'), port);
    await until(() => expect(packets.map(String)).toEqual(['marker']));
    expect((await doctor({ tiles })).checks.map(({ status }) => status)).toEqual(['ok', 'fault']);
  });
});

it('one ledloom plays on another, by a display file and --listen', async () => {
  const url = `ddp://127.0.0.1:${await freeUdpPort()}`;
  const cwd = scratch({ 'wall.yaml': `tiles: [{ send: "${url}", width: 16, height: 12, color: false }]` });
  const receiver = startLedloom(['play', '--listen', url]);
  await receiver.says('................');
  startLedloom(['play', '--effect', 'solid', '--display', 'wall.yaml'], { cwd });
  await receiver.says('#'.repeat(16));
  expect(await receiver.stop()).toMatchObject({ code: 0, stderr: '' });
});
