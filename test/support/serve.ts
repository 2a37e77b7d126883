import { request } from 'node:http';
import { expect } from 'vitest';
import { WebSocket } from 'ws';
import { startLedloom, until } from './command.js';
import { scratch } from './scratch.js';

/** A meter along the top row, which follows `load`. */
export const METER =
  'values: { load: 0.25 }\nlayers: [{ effect: meter, value: { live: load }, region: [0, 0, 16, 1] }]';

/** Whether a server lets a WebSocket in to its feed. */
export function opensFeed(url: URL, { query = '', headers = {} } = {}) {
  return new Promise<boolean>((resolve) => {
    const socket = new WebSocket(`ws://${url.host}/events?${query}`, { headers });
    socket.on('error', () => resolve(false));
    socket.on('open', () => {
      socket.terminate();
      resolve(true);
    });
  });
}

/** `ledloom serve`, on a port of its own. */
export async function startServe(
  args: string[] = ['scene.yaml'],
  { cwd = scratch({ 'scene.yaml': METER }), env = {} } = {},
) {
  const run = startLedloom(['serve', ...args, '--port', '0'], { cwd, env });
  await run.says('Ctrl-C');
  const url = new URL(/http:\S+/.exec(run.output.stdout)![0]);
  const call = (route: string, body?: unknown, headers = {}) =>
    new Promise<{ status: number; json }>((resolve, reject) => {
      const [method, path] = route.split(' ');
      request(
        { hostname: '127.0.0.1', port: url.port, path, method, headers, agent: false },
        async (response) => {
          const text = Buffer.concat(await response.toArray()).toString();
          resolve({
            status: response.statusCode!,
            json: /json/.test(response.headers['content-type'] ?? '') ? JSON.parse(text) : text,
          });
        },
      )
        .on('error', reject)
        .end(typeof body === 'object' && !Buffer.isBuffer(body) ? JSON.stringify(body) : body);
    });

  /** The top row of the LEDs, from the page's feed. */
  const topRow = (length: number) =>
    new Promise<string>((resolve, reject) => {
      const socket = new WebSocket(`ws://${url.host}/events`).on('error', reject);
      socket.on('message', (json) => {
        const { leds } = JSON.parse(String(json));
        if (!leds) return;
        socket.terminate();
        resolve(
          Array.from({ length }, (_, x) => (Buffer.from(leds, 'base64')[4 * x] > 0 ? '#' : '.')).join(''),
        );
      });
    });
  return {
    ...run,
    cwd,
    url,
    call,
    state: async () => (await call('GET /api/state')).json,
    shows: (row: string) =>
      until(async () => expect(await topRow(Math.max(16, row.length))).toBe(row.padEnd(16, '.'))),
  };
}

export const dotAt = (x: number) => ({ layer: { effect: 'sprite', art: '#', position: [x, 0] } });
