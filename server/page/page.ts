import type { FrameMessage, Message, StateMessage, TransferInfo } from '../protocol.js';
import { drawChart } from './chart.js';
import { showPicks } from './display-picks.js';
import { byId, element, isPressed, onClick, rebuild, setPressed } from './dom.js';
import { showEffects } from './effects.js';
import { followKeyboard } from './keyboard.js';
import { drawLeds, setPanel } from './leds.js';
import { downloadGif, fetchWithToken, showError, takeToken, upload } from './requests.js';
import { showSign } from './sign.js';
import { showTime, showTimeline } from './timeline.js';
import { showTransfers } from './transfers.js';
import { showValues } from './values.js';

const tabs = Array.from(document.querySelectorAll('[role=tab]'));
const file = byId<HTMLInputElement>('file');

let state: StateMessage | undefined;
let frame: FrameMessage | undefined;
let pointedAt: TransferInfo | undefined;
let shownError: string | undefined;
let drawing = 0;

function showState(next: StateMessage): void {
  const { title, display, error, notes, takesKeys } = next;
  const mode = 'span' in next ? 'preview' : 'remote';
  if (document.body.dataset.mode !== mode) openTab(tabs[mode === 'preview' ? 1 : 0]);
  document.body.dataset.mode = mode;
  document.title = `${title} · ledloom`;
  byId('title').textContent = title;
  byId('display').textContent = next.ring ? `${display}, as a ring` : display;
  byId('keys').hidden = !takesKeys;
  // A refusal of the page's own request stays through other news.
  if (!state || error !== shownError) showError((shownError = error));
  rebuild(byId('notes'), notes, () => notes.map((note) => element('li', {}, note)));
  showEffects(next);
  showValues(next);
  if ('span' in next) {
    showTimeline(next);
    showPicks(next);
  } else showSign(next);
  state = next;
}

function openTab(chosen: Element): void {
  for (const tab of tabs) {
    tab.setAttribute('aria-selected', String(tab === chosen));
    byId(tab.getAttribute('aria-controls') ?? '').hidden = tab !== chosen;
  }
  drawSoon();
}

function drawSoon(): void {
  drawing ||= requestAnimationFrame(() => {
    if (state && frame) draw(state, frame);
    drawing = 0;
  });
}

function draw(
  shown: StateMessage,
  { time, leds, breathing, transfers, busTimes, status, idle }: FrameMessage,
): void {
  const showsBus = !byId('bus-tab').hidden;
  if (showsBus) {
    showTransfers(transfers, (transfer) => {
      pointedAt = transfer;
      drawSoon();
    });
    drawChart(busTimes, shown.budget);
    byId('status').textContent = status;
  }
  const hasMarks = showsBus && isPressed('marks');
  const written = pointedAt?.pixels ?? (hasMarks ? transfers.flatMap(({ pixels }) => pixels) : []);
  drawLeds(shown, leds, { written, breathing: hasMarks ? breathing : [] });
  if ('span' in shown) showTime(time, idle);
}

function connect(): void {
  const url = new URL('events', location.href.replace(/^http/, 'ws'));
  if (takeToken()) url.searchParams.set('token', takeToken());
  const socket = new WebSocket(url);
  socket.addEventListener('open', () => setPanel(undefined));
  socket.addEventListener('close', () => void reconnect());
  socket.addEventListener('message', ({ data }) => {
    const message = JSON.parse(data as string) as Message;
    if (message.type === 'state') showState(message);
    else if (message.type === 'panel') setPanel(message.drawing);
    else frame = message;
    drawSoon();
  });
}

/** A socket does not tell why it was refused. */
async function reconnect(): Promise<void> {
  const needsToken = (await fetchWithToken('api/state'))?.status === 401;
  state = undefined;
  byId('login').hidden = !needsToken;
  if (needsToken) return showError(takeToken() ? 'That is not the token.' : undefined);
  showError('ledloom has stopped. This page carries on when it is back.');
  setTimeout(connect, 1000);
}

byId('login').addEventListener('submit', (event) => {
  event.preventDefault();
  byId('login').hidden = true;
  takeToken(byId<HTMLInputElement>('token').value.trim());
  connect();
});
for (const tab of tabs) tab.addEventListener('click', () => openTab(tab));
onClick('marks', () => {
  setPressed('marks', !isPressed('marks'));
  drawSoon();
});
onClick('export', () => {
  const button = byId<HTMLButtonElement>('export');
  button.disabled = true;
  void downloadGif().finally(() => (button.disabled = false));
});
onClick('choose', () => file.click());
file.addEventListener('change', () => {
  upload(file.files?.[0]);
  file.value = '';
});
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  addEventListener(type, (event) => {
    event.preventDefault();
    if (!state || !('span' in state)) return;
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') upload(event.dataTransfer?.files[0]);
  });
}
addEventListener('resize', drawSoon);
matchMedia('(prefers-color-scheme: light)').addEventListener('change', drawSoon);
// On a phone the LEDs stick to the top, and must not hide a field that is scrolled to.
new ResizeObserver(() =>
  document.documentElement.style.setProperty('--stage-height', `${byId('stage').offsetHeight}px`),
).observe(byId('stage'));
followKeyboard(() => state);
connect();
