import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { type IncomingMessage, type ServerResponse, createServer } from 'node:http';
import { type AddressInfo, isIP } from 'node:net';
import { WebSocketServer } from 'ws';
import { InputError, firstLineOf } from '../src/base/errors.js';
import { Feed } from './feed.js';
import { Refusal, checkCaller, readBody } from './guard.js';
import type { Preview } from './preview.js';
import { type Command, UPLOAD_LIMIT_IN_MEGABYTES } from './protocol.js';

const USUAL_PORT = 7673;

const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

/** The type of each command's value. */
const COMMANDS: Readonly<Record<Command['type'], string>> = {
  play: 'undefined',
  pause: 'undefined',
  input: 'undefined',
  step: 'number',
  seek: 'number',
  mute: 'number',
  solo: 'number',
  speed: 'number',
  chip: 'string',
  effect: 'string',
};

type Route = (request: IncomingMessage, response: ServerResponse, query: URLSearchParams) => unknown;

/** These routes are all there is: no part of a request is ever used as a path. */
function routesFor(preview: Preview, feed: Feed): ReadonlyMap<string, Route> {
  const asset =
    (file: string, type: string): Route =>
    async (_request, response) => {
      const content = await readFile(new URL(`./page/${file}`, import.meta.url));
      response.writeHead(200, { 'content-type': `${type}; charset=utf-8` }).end(content);
    };
  return new Map<string, Route>(
    Object.entries({
      'GET /': asset('index.html', 'text/html'),
      'GET /page.css': asset('page.css', 'text/css'),
      'GET /page.js': asset('page.js', 'text/javascript'),
      'GET /events': (_request, response) => feed.addStream(response),
      async 'POST /command'(request, response) {
        await preview.run(parseCommand(await readBody(request, 1024)));
        response.writeHead(204).end();
      },
      async 'POST /image'(request, response, query) {
        const bytes = await readBody(request, UPLOAD_LIMIT_IN_MEGABYTES * 2 ** 20);
        await preview.showImage(bytes, query.get('name')?.slice(0, 100) || 'image');
        response.writeHead(204).end();
      },
      async 'POST /export'(_request, response) {
        const gif = await preview.exportGif();
        response.writeHead(200, { 'content-type': 'image/gif' }).end(gif);
      },
    } satisfies Record<string, Route>),
  );
}

function parseCommand(body: Buffer): Command {
  try {
    const command = JSON.parse(body.toString()) as Command & { value?: unknown };
    if (typeof command.value === COMMANDS[command.type]) return command;
  } catch {
    // Falls through to the one answer for all that is not a command.
  }
  throw new Refusal(400, 'That is not a command. Reload the page.');
}

export async function serve(
  preview: Preview,
  host: string,
  port: number | undefined,
): Promise<{ url: string; close: () => void }> {
  const feed = new Feed(preview);
  const routes = routesFor(preview, feed);
  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    try {
      checkCaller(request, host);
      const [path, query] = (request.url ?? '').split('?');
      const route = routes.get(`${request.method} ${path}`);
      if (!route) throw new Refusal(404, 'There is nothing here.');
      await route(request, response, new URLSearchParams(query));
    } catch (error) {
      const status = error instanceof Refusal ? error.status : error instanceof InputError ? 400 : 500;
      if (!response.headersSent) response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' });
      response.end(firstLineOf(error));
      request.resume();
    }
  };
  const server = createServer((request, response) => void answer(request, response));
  const sockets = new WebSocketServer({ noServer: true, maxPayload: 1024 });
  server.on('upgrade', (request, socket, head) => {
    try {
      checkCaller(request, host);
      sockets.handleUpgrade(request, socket, head, (opened) => feed.addSocket(opened));
    } catch {
      socket.on('error', () => undefined).end('HTTP/1.1 403 Forbidden\r\n\r\n');
    }
  });
  const close = (): void => {
    for (const socket of sockets.clients) socket.terminate();
    feed.close();
    server.close().closeAllConnections();
  };
  const listen = (on: number): Promise<unknown> => once(server.listen(on, host), 'listening');
  try {
    await (port === undefined ? listen(USUAL_PORT).catch(() => listen(0)) : listen(port));
  } catch (cause) {
    close();
    throw new InputError(
      `The preview cannot listen there (${firstLineOf(cause)}). Choose another --port or --host.`,
      { cause },
    );
  }
  return {
    url: `http://${isIP(host) === 6 ? `[${host}]` : host}:${(server.address() as AddressInfo).port}/`,
    close,
  };
}
