import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

function isLoopback(name: string): boolean {
  return name === 'localhost' || name === '::1' || (isIP(name) === 4 && name.startsWith('127.'));
}

/**
 * Keeps other web pages out. Checking Host stops one whose own name has been pointed at this machine; checking
 * Origin stops one that simply sends requests here. The port may differ from ours, as through an SSH tunnel.
 */
export function checkCaller({ headers, method }: IncomingMessage, listeningOn: string): void {
  const host = headers.host ?? '';
  const name = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(host)?.slice(1).join('').toLowerCase() ?? '';
  const ownNames = [listeningOn, hostname(), `${hostname()}.local`].map((each) => each.toLowerCase());
  if (!isLoopback(name) && (isLoopback(listeningOn) || !(isIP(name) || ownNames.includes(name)))) {
    throw new Refusal(403, 'This is not a name of the preview. Open the address that ledloom printed.');
  }
  const isEmbedded = headers['sec-fetch-site'] === 'cross-site' && headers['sec-fetch-mode'] !== 'navigate';
  const needsOrigin = method !== 'GET' || headers.origin !== undefined;
  if (isEmbedded || (needsOrigin && headers.origin !== `http://${host}`)) {
    throw new Refusal(403, 'Only the preview page itself may ask for this.');
  }
}

export async function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  const tooLarge = new Refusal(
    413,
    `That is over the limit of ${limit >= 2 ** 20 ? `${limit / 2 ** 20} MB` : `${limit} bytes`}. Use a smaller file.`,
  );
  if (Number(request.headers['content-length']) > limit) throw tooLarge;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > limit) throw tooLarge;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
