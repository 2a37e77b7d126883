// A program written for the release c6c3237. It must compile against every later one. Never edit it.
import {
  type Animatable,
  type Clip,
  type DisplayOptions,
  type Effect,
  type LayerOptions,
  type PlayOptions,
  type TileOptions,
  type Track,
  breathing,
  defineEffect,
  drawPosed,
  keyframes,
  layer,
  loadDisplayFile,
  loadFont,
  loadImage,
  nextStep,
  openDisplay,
  option,
  play,
  poseOptions,
  sequence,
  stack,
  toColor,
  trackPose,
  tween,
} from 'ledloom';
import { image, solid, sprite, text } from 'ledloom/effects';
import { type Observable, VirtualTimeScheduler } from 'rxjs';

const tile: TileOptions = { chip: 'tm2673', address: 0x51, rotate: 180, sync: 'master' };
const wall: DisplayOptions = { tiles: [tile], brightness: 0.5, scheduler: new VirtualTimeScheduler() };
const placed: LayerOptions = { region: [0, 0, 8, 8], repeat: Infinity, opacity: tween(0, 1, 500) };
const playing: PlayOptions = { fps: 30, loop: 2, onProgress: ({ task, done }) => console.log(task, done) };

declare const level$: Observable<number>;
const levels: Animatable<number>[] = [1, level$, keyframes([{ at: 0, value: 1, easing: 'quadIn' }])];
const steady: Track<number> = { at: () => 1, nextChange: () => Infinity };
const handMade: Effect = { load: (): Clip => ({ draw: (frame) => frame.fill(toColor('red')), duration: 5 }) };

const own = defineEffect({
  name: 'own',
  about: 'An effect of its own.',
  main: 'src',
  options: { src: option.file(), color: option.animatable(option.color().default('red')), ...poseOptions },
  async load(options, stage) {
    const color = stage.track(options.color);
    const pose = trackPose(options, stage);
    const book = await loadImage(options.src, stage, 'contain');
    const block = (await loadFont('5x7')).layOut('Hi', { height: stage.height });
    const breath = breathing(
      {
        color,
        rise: 1,
        hold: 1,
        fall: 1,
        rest: 1,
        from: 'rise',
        cycles: 1,
        end: 'dark',
        handoff: 'auto',
        tolerance: 0,
      },
      stage,
    );
    return {
      draw(frame, time) {
        breath.draw(frame, time * steady.at(time));
        drawPosed(frame, book.frameAt(time), pose.at(time));
        block.draw(frame, 0, 0, color.at(stage.now()));
      },
      nextChange: (time) => nextStep(time, 100),
    };
  },
});

// What needs only a part of a stage takes a hand-made one.
await loadImage('cat.gif', { width: 8, height: 8, progress() {} }, 'cover');
export const poseOn = (
  options: Parameters<typeof trackPose>[0],
  track: Parameters<Effect['load']>[0]['track'],
) => trackPose(options, { width: 8, height: 8, color: false, speed: 1, track, now: Date.now, progress() {} });

const stored = await loadDisplayFile('wall.yaml');
if ('tiles' in stored) {
  for (const { chip, bus, address, x, rotate, rgb, map, current } of stored.tiles)
    console.log(chip, bus, address, x, rotate, rgb, map, current);
}

const display = await openDisplay({ ...wall, ...stored });
const scene = stack(
  { labels: { late: 500 } },
  layer(solid('red'), { opacity: levels[0] }),
  sequence({ transition: 'wipe' }, layer(own('cat.gif'), placed), handMade, text('Hi', { loop: false })),
  sprite('#', { position: tween([0, 0], [4, 4], 900, { pingPong: true }) }),
);
const player = play(scene, display, playing);
player.frames$.subscribe(({ time, bytes }) => console.log(time, bytes));
player.seek('late');
await player.swap(image('cat.gif'), { type: 'push', duration: 300 });
player.add(text(level$)).remove();
await display.close({ keep: true });
