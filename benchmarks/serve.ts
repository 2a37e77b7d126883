import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { random } from 'ledloom';
import { LEDLOOM, inScratchFolder } from './processes.js';
import { checkGoal, percentile, times } from './report.js';

const FRAME = 1000 / 60;
const METER = '{ effect: meter, value: { live: load }, region: [0, 11, 16, 1] }';
const IDLE_TIME = 30_000;
const WARM_UP_TIME = 30_000;
const LOAD_TIME = 60_000;

/** Tells what is kept, on a signal. The resident size only shows when V8 last chose to collect. */
const HEAP_REPORTER =
  'data:text/javascript,process.on("SIGUSR2", () => { gc(); gc(); const { heapUsed, arrayBuffers } = process.memoryUsage(); process.send(heapUsed + arrayBuffers); })';

interface Server {
  readonly child: ChildProcess;
  /** The trace, as it goes out. */
  readonly wire: Readable;
  readonly call: (route: string, body: object) => Promise<void>;
}

async function withServer<T>(
  folder: string,
  layers: string,
  work: (server: Server) => Promise<T>,
): Promise<T> {
  const [scene, pipe] = ['scene.yaml', `trace-${layers.length}`].map((name) => join(folder, name));
  await writeFile(scene, `values: { load: 0 }\nlayers: [${layers}]`);
  execFileSync('mkfifo', [pipe]);
  const wire = createReadStream(pipe, 'latin1').resume();
  const args = ['serve', scene, '--port', '0', '--trace', pipe, '--state', `${pipe}.json`];
  const child = spawn(process.execPath, ['--expose-gc', '--import', HEAP_REPORTER, LEDLOOM, ...args], {
    env: {},
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const url = await new Promise<string>((resolve) =>
    child.stdout?.on('data', (text: Buffer) => /http:\S+/.exec(String(text))?.map(resolve)),
  );
  const agent = new Agent({ keepAlive: true });
  const call = (route: string, body: object): Promise<void> =>
    new Promise((resolve, reject) => {
      const [method, path] = route.split(' ');
      request(new URL(path, url), { method, agent }, (response) =>
        (response.resume().statusCode ?? 500) < 300
          ? resolve()
          : reject(new Error(`${route}: ${response.statusCode}`)),
      ).end(JSON.stringify(body));
    });
  return work({ child, wire, call }).finally(() => {
    agent.destroy();
    child.kill();
    return once(child, 'close');
  });
}

/** A figure of Linux's for the process's main thread. */
async function statusOf({ pid }: ChildProcess, key: string): Promise<number> {
  return Number(
    new RegExp(`^${key}:\\s*(\\d+)`, 'm').exec(await readFile(`/proc/${pid}/status`, 'utf8'))?.[1],
  );
}

async function idle({ child }: Server): Promise<{ megabytes: number; wakeUps: number }> {
  // V8 tidies its heap a few times after the start.
  await sleep(15_000);
  const before = await statusOf(child, 'voluntary_ctxt_switches');
  await sleep(IDLE_TIME);
  const wakeUps = (await statusOf(child, 'voluntary_ctxt_switches')) - before;
  return { megabytes: (await statusOf(child, 'VmRSS')) / 1024, wakeUps };
}

/** In frames, from sending a request until its bytes are out, at the 99th percentile. Each follows hard on the last. */
async function latency(
  { wire, call }: Server,
  route: string,
  bodyOf: (step: number) => object,
): Promise<number> {
  const times: number[] = [];
  for (let step = 0; step < 500; step++) {
    await sleep(2 + 20 * random(step));
    const began = performance.now();
    await Promise.all([
      once(wire, 'data').then(() => times.push(performance.now() - began)),
      call(route, bodyOf(step)),
    ]);
  }
  return percentile(times, 0.99) / FRAME;
}

/** Sends 200 requests a second, and gives the most MB that the server had resident meanwhile. */
async function keepBusy({ child, call }: Server, duration: number): Promise<number> {
  const began = performance.now();
  const calls: Promise<void>[] = [];
  for (let step = 0; step < duration / 5; step++) {
    await sleep(Math.max(0, began + 5 * step - performance.now()));
    calls.push(call('PATCH /api/values', { load: random(step) }));
  }
  await Promise.all(calls);
  return (await statusOf(child, 'VmHWM')) / 1024;
}

async function keptBy({ child }: Server): Promise<number> {
  child.kill('SIGUSR2');
  const [bytes] = (await once(child, 'message')) as number[];
  return bytes;
}

async function underLoad(server: Server): Promise<{ dropped: number; growth: number; peak: number }> {
  await keepBusy(server, WARM_UP_TIME);
  const before = await keptBy(server);
  const starts: number[] = [];
  let lastTransfer = -Infinity;
  server.wire.on('data', (lines: string) => {
    for (const [, time] of lines.matchAll(/"t":([\d.]+),/g)) {
      if (Number(time) - lastTransfer > 1) starts.push(Number(time));
      lastTransfer = Number(time);
    }
  });
  const peak = await keepBusy(server, LOAD_TIME);
  const frames = starts.filter((time) => time > starts[0] + 100);
  const due = Math.round((frames[frames.length - 1] - frames[0]) / FRAME) + 1;
  return { dropped: Math.max(0, due - frames.length), growth: (await keptBy(server)) / before, peak };
}

export async function serve(): Promise<void> {
  await inScratchFolder(async (folder) => {
    const [rest, values, notifications] = await withServer(
      folder,
      METER,
      async (server) =>
        [
          await idle(server),
          await latency(server, 'PATCH /api/values', (step) => ({ load: 1 - (step % 2) })),
          await latency(server, 'POST /api/notifications', (step) => ({ text: step % 100, replace: true })),
        ] as const,
    );
    const { dropped, growth, peak } = await withServer(folder, `plasma, ${METER}`, underLoad);
    const refreshes = IDLE_TIME / 5000;
    checkGoal(
      `a value reaches the wire within two frames: ${values.toFixed(2)} at the 99th percentile`,
      values <= 2,
    );
    checkGoal(`so does a notification: ${notifications.toFixed(2)}`, notifications <= 2);
    checkGoal(`200 requests a second for a minute drop no frame: ${dropped} dropped`, dropped === 0);
    checkGoal(
      `memory is flat meanwhile: it keeps ${times(growth)} as much after, and had ${peak.toFixed(0)} MB resident at most`,
      growth < 1.05,
    );
    checkGoal(`idle, it takes under 100 MB: ${rest.megabytes.toFixed(0)} MB`, rest.megabytes < 100);
    // A refresh wakes it to send, and once more to look at the picture for the terminal. Node checks on its connections once.
    checkGoal(
      `idle, it wakes only for its ${refreshes} refreshes: ${rest.wakeUps} times`,
      rest.wakeUps <= 2 * refreshes + 2,
    );
  });
}
