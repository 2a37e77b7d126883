import { type ChildProcess, fork } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type Display,
  type Effect,
  Flipbook,
  Framebuffer,
  openDisplay,
  play,
  random,
  toColor,
} from 'ledloom';
import { checkAtMost, milliseconds, percentile } from './report.js';

const [WIDTH, HEIGHT] = [32, 24];
const PORTS = [14_048, 14_049, 14_050, 14_051];
const RELAY_PORTS = PORTS.map((port) => port + 10);
const FRAMES = 600;
const PASSES = 3;
const TRIALS = 10;

interface Picture {
  /** In ms. */
  readonly at: number;
  readonly bytes: Uint8Array;
}

const now = (): number => Number(process.hrtime.bigint()) / 1e6;

/** The sRGB bytes of a host in a frame. The first two tell which frame it is. */
function bytesOf(host: number, frame: number): Uint8Array {
  const bytes = Uint8Array.from(
    { length: WIDTH * HEIGHT * 3 },
    (_, index) => 256 * random(host, frame % 16, index),
  );
  bytes.set([4 * (frame >> 6), 4 * (frame & 63)]);
  return bytes;
}

function frameIn({ bytes }: Picture): number {
  return 64 * Math.round(bytes[0] / 4) + Math.round(bytes[1] / 4);
}

function errorOf(picture: Picture, host: number, frame: number): number {
  return Math.max(...bytesOf(host, frame).map((byte, index) => Math.abs(byte - picture.bytes[index])));
}

/** Frames `first` to `last` at 60 fps, side by side for all hosts, and then the last as a still. */
function scene(first: number, last: number): Effect {
  const pictures = Array.from({ length: last - first + 1 }, (_, index) => {
    const picture = new Framebuffer(4 * WIDTH, HEIGHT);
    PORTS.forEach((_port, host) => {
      const bytes = bytesOf(host, first + index);
      for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
        const [red, green, blue] = bytes.subarray(3 * pixel);
        picture.paint(host * WIDTH + (pixel % WIDTH), pixel / WIDTH, toColor([red, green, blue]));
      }
    });
    return picture;
  });
  const book = new Flipbook(
    pictures,
    pictures.map(() => 1000 / 60),
    1,
  );
  return {
    load: () => ({
      draw: (frame, time) => frame.draw(book.frameAt(time)),
      nextChange: (time) => book.nextChange(time),
    }),
  };
}

async function startHost(url: string): Promise<ChildProcess> {
  const child = fork(new URL('../benchmarks/network-receiver.js', import.meta.url), [url], {
    serialization: 'advanced',
  });
  await once(child, 'message');
  return child;
}

/** What a host has shown since it was last asked. */
async function picturesOf(host: ChildProcess): Promise<Picture[]> {
  host.send('tell');
  const [pictures] = (await once(host, 'message')) as Picture[][];
  return pictures;
}

async function stopHost(child: ChildProcess): Promise<void> {
  child.kill('SIGKILL');
  await once(child, 'close');
}

function wallAt(protocol: string, ports: readonly number[]): Promise<Display> {
  return openDisplay({
    tiles: ports.map((port, host) => ({
      send: `${protocol}://127.0.0.1:${port}`,
      x: host * WIDTH,
      width: WIDTH,
      height: HEIGHT,
    })),
  });
}

/** The ms from `since` until each host shows a frame rightly. */
async function timeUntilRight(hosts: readonly ChildProcess[], frame: number, since: number): Promise<number> {
  await sleep(1300);
  const times = (await Promise.all(hosts.map(picturesOf))).map((pictures, host) => {
    const last = pictures.at(-1);
    if (!last) return Infinity;
    return errorOf(last, host, frame) <= 1 ? last.at - since : Infinity;
  });
  return Math.max(0, ...times);
}

async function measure(
  protocol: string,
): Promise<{ error: number; skew: number; shown: number; loss: number; restart: number }> {
  const urls = PORTS.map((port) => `${protocol}://127.0.0.1:${port}`);
  const hosts = await Promise.all(urls.map(startHost));
  const wall = await wallAt(protocol, PORTS);
  const film = scene(1, FRAMES);
  // Only the last pass counts: until then, five compilers at work take the cores.
  for (let pass = 0; pass < PASSES; pass++) {
    await Promise.all(hosts.map(picturesOf));
    play(film, wall).errors$.subscribe();
    await sleep((FRAMES * 1000) / 60 + 500);
  }
  const byFrame = (await Promise.all(hosts.map(picturesOf))).map(
    (pictures) => new Map(pictures.map((picture) => [frameIn(picture), picture])),
  );
  const error = Math.max(
    ...byFrame.flatMap((pictures, host) =>
      [...pictures].map(([frame, picture]) => errorOf(picture, host, frame)),
    ),
  );
  const skews = [...byFrame[0].keys()].map((frame) => {
    const starts = byFrame.map((pictures) => pictures.get(frame)?.at ?? Infinity);
    return Math.max(...starts) - Math.min(...starts);
  });

  await stopHost(hosts[0]);
  hosts[0] = await startHost(urls[0]);
  const restart = await timeUntilRight([hosts[0]], FRAMES, now());
  await wall.close();

  let packets = 0;
  const relays = RELAY_PORTS.map((port, host) => {
    const relay = createSocket('udp4').bind(port, '127.0.0.1');
    return relay.on(
      'message',
      (packet) => random(packets++) >= 0.05 && relay.send(packet, PORTS[host], '127.0.0.1'),
    );
  });
  const lossy = await wallAt(protocol, RELAY_PORTS);
  let loss = 0;
  for (let trial = 1; trial <= TRIALS; trial++) {
    await play(scene(20 * trial, 20 * trial + 12), lossy).ready;
    await sleep(200);
    loss = Math.max(loss, await timeUntilRight(hosts, 20 * trial + 12, now()));
  }
  await lossy.close();
  for (const relay of relays) relay.close();
  await Promise.all(hosts.map(stopHost));
  return {
    error,
    skew: percentile(skews, 0.95),
    shown: Math.min(...byFrame.map(({ size }) => size)),
    loss,
    restart,
  };
}

export async function network(): Promise<void> {
  for (const protocol of ['ddp', 'sacn']) {
    const { error, skew, shown, loss, restart } = await measure(protocol);
    const frames = `${shown} of ${FRAMES} frames`;
    checkAtMost(
      `${protocol}: the largest error in sRGB levels, over ${frames}`,
      error,
      { goal: 1, ceiling: 1 },
      String,
    );
    checkAtMost(`${protocol}: the hosts' skew, at the 95th percentile`, skew, { goal: 2 }, milliseconds);
    // The sender's repeats set these two times, and the machine hardly moves them.
    const recovery = { goal: 1000, ceiling: 1000 };
    checkAtMost(`${protocol}: until all are right, under 5% loss`, loss, recovery, milliseconds);
    checkAtMost(`${protocol}: until all are right, after a restart`, restart, recovery, milliseconds);
  }
}
