import { type Command, UPLOAD_LIMIT_IN_MEGABYTES } from '../protocol.js';
import { byId, element } from './dom.js';
import { showFieldError } from './field-errors.js';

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

/** A refusal shows by `field`, if the request came from one. */
async function request(
  method: string,
  path: string,
  body?: BodyInit,
  field?: HTMLElement,
): Promise<Response | undefined> {
  const response = await fetchWithToken(path, { method, body });
  if (response?.ok) {
    if (field) showFieldError(field, undefined);
    if (isOwnError) showError(undefined);
    isOwnError = false;
    return response;
  }
  const text = (await response?.text()) ?? 'ledloom does not answer. Is it still running?';
  const message = response && path.startsWith('api/') ? (JSON.parse(text) as { error: string }).error : text;
  if (response && field?.isConnected) showFieldError(field, message);
  else {
    isOwnError = true;
    showError(message);
  }
  return undefined;
}

export interface Sending {
  /** The row or the form that it comes from. */
  readonly field?: HTMLElement;
  /** It takes the place of the request before it, if that has the same key and still waits: a drag makes many. */
  readonly replaces?: unknown;
  readonly onAccepted?: () => void;
}

/** A function is asked for the body when its turn has come. */
type Body<T> = T | (() => T);

const waiting: (Sending & { method: string; path: string; body?: Body<object> })[] = [];
let isSending = false;

/** Requests go one at a time, since side by side they may arrive in any order. */
export function call(method: string, path: string, body?: Body<object>, sending: Sending = {}): void {
  if (sending.replaces !== undefined && sending.replaces === waiting.at(-1)?.replaces) waiting.pop();
  waiting.push({ ...sending, method, path, body });
  if (isSending) return;
  isSending = true;
  void sendWaiting().finally(() => (isSending = false));
}

async function sendWaiting(): Promise<void> {
  for (let next = waiting.shift(); next; next = waiting.shift()) {
    const { method, path, body, field, onAccepted } = next;
    const json = body && JSON.stringify(typeof body === 'function' ? body() : body);
    if (await request(method, path, json, field)) onAccepted?.();
  }
}

export function send(command: Body<Command>, sending?: Sending): void {
  call('POST', 'command', command, sending);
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
