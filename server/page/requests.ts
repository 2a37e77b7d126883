import { type Command, UPLOAD_LIMIT_IN_MEGABYTES } from '../protocol.js';
import { byId, element } from './dom.js';

export function showError(message: string | undefined): void {
  const banner = byId('error');
  banner.hidden = message === undefined;
  banner.textContent = message ?? '';
}

let isOwnError = false;
let token = localStorage.getItem('token') ?? '';

/** A link can bring the token behind its #, which no request and no log ever sees. */
export function takeToken(given = new URLSearchParams(location.hash.slice(1)).get('token')): string {
  if (given) {
    localStorage.setItem('token', (token = given));
    history.replaceState(null, '', location.pathname);
  }
  return token;
}

export function fetchWithToken(path: string, init: RequestInit = {}): Promise<Response | undefined> {
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  return fetch(path, { ...init, headers }).catch(() => undefined);
}

async function request(method: string, path: string, body?: BodyInit): Promise<Response | undefined> {
  const response = await fetchWithToken(path, { method, body });
  if (response?.ok) {
    if (isOwnError) showError(undefined);
    isOwnError = false;
    return response;
  }
  isOwnError = true;
  const text = (await response?.text()) ?? 'ledloom does not answer. Is it still running?';
  showError(response && path.startsWith('api/') ? (JSON.parse(text) as { error: string }).error : text);
  return undefined;
}

let lastSent: Promise<unknown> = Promise.resolve();

/** Requests go one at a time, since side by side they may arrive in any order. */
export function call(method: string, path: string, body?: object): void {
  lastSent = lastSent.then(() => request(method, path, body && JSON.stringify(body)));
}

export function send(command: Command): void {
  call('POST', 'command', command);
}

export function upload(file: File | undefined): void {
  if (!file) return;
  if (file.size <= UPLOAD_LIMIT_IN_MEGABYTES * 2 ** 20)
    void request('POST', `image?name=${encodeURIComponent(file.name)}`, file);
  else
    showError(
      `${file.name} is over the limit of ${UPLOAD_LIMIT_IN_MEGABYTES} MB. Pass it on the command line instead.`,
    );
}

export async function downloadGif(): Promise<void> {
  const gif = await (await request('POST', 'export'))?.blob();
  if (!gif) return;
  const href = URL.createObjectURL(gif);
  element('a', { href, download: 'ledloom.gif' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
