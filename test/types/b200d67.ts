// A program written for the release b200d67. It must compile against every later one. Never edit it.
import {
  type AddedLayer,
  type Animatable,
  type Animated,
  type BoardTileOptions,
  type Clip,
  type Effect,
  type LayerOptions,
  type Live,
  LiveValues,
  type Notification,
  type Output,
  type PlayOptions,
  type SceneInputs,
  type SignOptions,
  type Stage,
  type Track,
  createSign,
  defineEffect,
  exportFirmware,
  glide,
  layer,
  loadDisplayFile,
  loadVideo,
  openDisplay,
  option,
  play,
  render,
  row,
  slideshow,
  tune,
} from 'ledloom';
import { canvas, icon, message, meter, text } from 'ledloom/effects';

const playing: PlayOptions = { loop: 'forever', values: new LiveValues({ load: 0 }) };
const placed: LayerOptions = { region: 'load', repeat: 'forever', values: { temp: 21 } };
const gliding: Live<number> = glide('load', 500, 'easeOut');
const live: Animatable<number>[] = [gliding, { live: 'load' }, { template: '{load}' }];
const board: BoardTileOptions = { board: 'pimoroni-scroll-phat-hd', bus: 1 };
const strip: Output = { name: 'strip', show: (bytes) => console.log(bytes.length) };

function prepare(stage: Stage): void {
  stage.warn('Careful.');
  stage.loadAhead(Promise.resolve());
  stage.onStop(() => undefined);
}

class Narrower implements Stage {
  readonly width = 4;
  readonly height = 4;
  readonly color = false;
  readonly speed = 1;
  constructor(private readonly stage: Stage) {}
  track<T>(value: Animated<T>, onValue?: (value: T) => void): Track<T> {
    return this.stage.track(value, onValue);
  }
  now(): number {
    return 0;
  }
  progress(): void {}
  warn(): void {}
  loadAhead(): void {}
  onStop(): void {}
}

const own = defineEffect({
  name: 'own',
  about: 'An effect of its own.',
  options: { src: option.file(), format: option.numberFormat().optional() },
  async load({ src }, stage): Promise<Clip> {
    prepare(stage);
    const video = await loadVideo(src, new Narrower(stage), { plays: 2 });
    return { draw: (frame, time) => video.draw(frame, time), onePass: video.cycle };
  },
});

const stored = await loadDisplayFile('wall.yaml');
if ('tiles' in stored) {
  for (const tile of stored.tiles) {
    if (tile.chip) console.log(tile.chip.toUpperCase());
    else if ('board' in tile) console.log(tile.board.toUpperCase());
    else if ('send' in tile) console.log(tile.send, tile.width * 2);
  }
}

const scene: Effect = row(
  { gap: 2 },
  icon('sun', { color: 'red' }),
  layer(meter({ value: live[0] }), placed),
);
const display = await openDisplay({ tiles: [board, { output: strip, width: 8, y: 7 }] });
const player = play(slideshow([scene, own({ src: 'a.mp4' })], { stillDuration: 100 }), display, playing);
const added: AddedLayer = player.add(text({ template: '{load:0.0}' }));
void added.finished.then(() => player.values.set({ load: 1 }));

const options: SignOptions = { schedule: { '22:00': 0.1 }, pagesOnly: true };
const sign = createSign(player, options);
const { id, status }: Notification = await sign.notify(message('Hi', { icon: 'bell' }), { hold: true });
const statuses: Record<typeof status, boolean> = { showing: true, queued: sign.dismiss(id), skipped: false };
await sign.setPage('a', message({ icon: 'rain', color: 'blue' }), { lifetime: 1000 });
await sign.setDisplay({ on: statuses[status] && sign.removePage('a'), brightness: sign.state.brightness });

console.log((await render(scene, board, { format: 'gif' })).picture?.length);
console.log((await tune(scene, board)).sustainableFps, (await exportFirmware(scene, board)).header.length);

export default ({ keys$ }: SceneInputs) =>
  canvas({ input: keys$, init: () => 0, update: (count, { events }) => count + events.length, draw() {} });
