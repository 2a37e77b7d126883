import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { count } from '../src/base/words.js';
import { TokenBucket } from './token-bucket.js';

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function isLoopback(name: string): boolean {
  return name === 'localhost' || name === '::1' || (isIP(name) === 4 && name.startsWith('127.'));
}

/**
 * Refuses requests from other web pages. The Host check stops DNS rebinding, and the Origin check stops cross-site
 * requests. The port in Host may differ from ours, as it does through an SSH tunnel.
 */
export function checkCaller(
  { headers }: IncomingMessage,
  { host: listeningOn, origins }: { readonly host: string; readonly origins: readonly string[] },
  needsOrigin: boolean,
): void {
  const host = headers.host ?? '';
  const name = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/i.exec(host)?.slice(1).join('').toLowerCase() ?? '';
  const ownNames = [listeningOn, hostname(), `${hostname()}.local`].map((each) => each.toLowerCase());
  const isProxied = origins.some((origin) => new URL(origin).hostname.replace(/[[\]]/g, '') === name);
  if (
    !isProxied &&
    !isLoopback(name) &&
    (isLoopback(listeningOn) || !(isIP(name) || ownNames.includes(name)))
  ) {
    throw new Refusal(
      403,
      'This is not a name of this server. Open the address that ledloom printed, or name a proxy with --origin.',
    );
  }
  const isEmbedded = headers['sec-fetch-site'] === 'cross-site' && headers['sec-fetch-mode'] !== 'navigate';
  if (
    isEmbedded ||
    ((needsOrigin || headers.origin !== undefined) &&
      ![`http://${host}`, ...origins].includes(headers.origin ?? ''))
  ) {
    throw new Refusal(403, "Of all web pages, only this server's own may ask for this.");
  }
}

const MOST_TRACKED_ADDRESSES = 1024;

/** Returns a function that checks a request's token. An address that keeps sending wrong tokens has to wait. */
export function tokenCheck(token: string): (request: IncomingMessage, offered?: string) => void {
  const digestOf = (text: string): Buffer => createHash('sha256').update(text).digest();
  const expected = digestOf(token);
  const guesses = new Map<string | undefined, TokenBucket>();
  return (
    { headers, socket: { remoteAddress } },
    offered = /^Bearer +(.*)$/i.exec(headers.authorization ?? '')?.[1],
  ) => {
    const bucket = guesses.get(remoteAddress) ?? new TokenBucket(20, 500);
    if (bucket.wait > 0)
      throw new Refusal(429, 'Too many wrong tokens have come from this address. Wait a second.');
    if (offered !== undefined && timingSafeEqual(digestOf(offered), expected)) return;
    if (offered !== undefined) bucket.take();
    if (guesses.size >= MOST_TRACKED_ADDRESSES) guesses.clear();
    guesses.set(remoteAddress, bucket);
    throw new Refusal(401, 'This needs the token. Send it as "Authorization: Bearer TOKEN".');
  };
}

export async function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  const tooLarge = (): Refusal =>
    new Refusal(
      413,
      `That is over the limit of ${limit >= 2 ** 20 ? `${limit / 2 ** 20} MB` : count(limit, 'byte')}. Send less.`,
    );
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
