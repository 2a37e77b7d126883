import { type Command, UPLOAD_LIMIT_IN_MEGABYTES } from '../protocol.js';
import { byId, element } from './dom.js';

export function showError(message: string | undefined): void {
  const banner = byId('error');
  banner.hidden = message === undefined;
  banner.textContent = message ?? '';
}

async function post(path: string, body?: BodyInit): Promise<Response | undefined> {
  const response = await fetch(path, { method: 'POST', body }).catch(() => undefined);
  if (response?.ok) return response;
  showError(response ? await response.text() : 'ledloom does not answer. Is it still running?');
  return undefined;
}

let lastSent: Promise<unknown> = Promise.resolve();

/** Commands go one at a time, since requests side by side may arrive in any order. */
export function send(command: Command): void {
  lastSent = lastSent.then(() => post('command', JSON.stringify(command)));
}

export function upload(file: File | undefined): void {
  if (!file) return;
  if (file.size <= UPLOAD_LIMIT_IN_MEGABYTES * 2 ** 20)
    void post(`image?name=${encodeURIComponent(file.name)}`, file);
  else
    showError(
      `${file.name} is over the limit of ${UPLOAD_LIMIT_IN_MEGABYTES} MB. Pass it on the command line instead.`,
    );
}

export async function downloadGif(): Promise<void> {
  const gif = await (await post('export'))?.blob();
  if (!gif) return;
  const href = URL.createObjectURL(gif);
  element('a', { href, download: 'ledloom.gif' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}
