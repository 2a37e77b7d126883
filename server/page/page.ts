import type { FrameMessage, Message, StateMessage, TransferInfo } from '../protocol.js';
import { drawChart } from './chart.js';
import { byId } from './dom.js';
import { drawLeds } from './leds.js';
import { showState, showTransfers } from './panels.js';
import { downloadGif, send, showError, upload } from './requests.js';

const scrubber = byId<HTMLInputElement>('scrubber');
const marks = byId<HTMLInputElement>('marks');
const file = byId<HTMLInputElement>('file');

let state: StateMessage | undefined;
let frame: FrameMessage | undefined;
let pointedAt: TransferInfo | undefined;
let isScrubbing = false;
let drawing = 0;

function drawSoon(): void {
  drawing ||= requestAnimationFrame(() => {
    if (state && frame) draw(state, frame);
    drawing = 0;
  });
}

function draw(
  { width, height, span, budget }: StateMessage,
  { time, leds, breathing, transfers, busTimes, status }: FrameMessage,
): void {
  showTransfers(transfers, (transfer) => {
    pointedAt = transfer;
    drawSoon();
  });
  const written = pointedAt?.pixels ?? (marks.checked ? transfers.flatMap(({ pixels }) => pixels) : []);
  drawLeds(width, height, leds, { written, breathing: marks.checked ? breathing : [] });
  drawChart(busTimes, budget);
  const seconds = (ms: number): string => (ms / 1000).toFixed(3);
  byId('time').textContent = `${seconds(time)} / ${seconds(span)} s`;
  byId('status').textContent = status;
  byId('tracks').style.setProperty('--playhead', `${Math.min(100, (100 * time) / span)}%`);
  if (!isScrubbing) scrubber.value = String(time);
}

function connect(): void {
  const socket = new WebSocket(new URL('events', location.href.replace(/^http/, 'ws')));
  socket.addEventListener('close', () => {
    showError('ledloom has stopped. This page carries on when it is back.');
    setTimeout(connect, 1000);
  });
  socket.addEventListener('message', ({ data }) => {
    const message = JSON.parse(data as string) as Message;
    if (message.type === 'state') showState((state = message));
    else frame = message;
    drawSoon();
  });
}
connect();

const toggle = (): void => send({ type: state?.paused ? 'play' : 'pause' });
const step = (value: number): void => send({ type: 'step', value });
const CLICKS = {
  toggle,
  back: () => step(-1),
  forward: () => step(1),
  input: () => send({ type: 'input' }),
  choose: () => file.click(),
  marks: drawSoon,
  export() {
    const button = byId<HTMLButtonElement>('export');
    button.disabled = true;
    void downloadGif().finally(() => (button.disabled = false));
  },
};
for (const [id, action] of Object.entries(CLICKS)) byId(id).addEventListener('click', action);

byId('chip').addEventListener('change', () =>
  send({ type: 'chip', value: byId<HTMLSelectElement>('chip').value }),
);
byId('speed').addEventListener('change', () =>
  send({ type: 'speed', value: Number(byId<HTMLSelectElement>('speed').value) }),
);
scrubber.addEventListener('input', () => send({ type: 'seek', value: scrubber.valueAsNumber }));
scrubber.addEventListener('pointerdown', () => (isScrubbing = true));
for (const type of ['pointerup', 'pointercancel']) addEventListener(type, () => (isScrubbing = false));
addEventListener('resize', drawSoon);

addEventListener('keydown', (event) => {
  const { key, target, shiftKey } = event;
  if (event.altKey || event.ctrlKey || event.metaKey || target instanceof HTMLSelectElement) return;
  const takesSpace = target instanceof HTMLButtonElement || target === marks;
  if (key === ' ' && !takesSpace) toggle();
  else if (key === 'ArrowLeft' || key === 'ArrowRight')
    step((key === 'ArrowLeft' ? -1 : 1) * (shiftKey ? 10 : 1));
  else if (key === 'Home') send({ type: 'seek', value: 0 });
  else return;
  event.preventDefault();
});

file.addEventListener('change', () => {
  upload(file.files?.[0]);
  file.value = '';
});
for (const type of ['dragover', 'dragleave', 'drop'] as const) {
  addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle('dropping', type === 'dragover');
    if (type === 'drop') upload(event.dataTransfer?.files[0]);
  });
}
