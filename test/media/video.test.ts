import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { type Effect, layer, loadSceneFile, render, sequence, stack } from 'ledloom';
import { breathe, builtInEffects, solid, video } from 'ledloom/effects';
import { afterAll, afterEach, beforeAll, describe, expect, inject, it, vi } from 'vitest';
import { counting, ffmpeg, numbersOf, watchedFfmpeg } from '../support/clips.js';
import { ledloom, startLedloom, startNode, until, CAT } from '../support/command.js';
import { playing } from '../support/virtual-display.js';
import { scratch } from '../support/scratch.js';
import { picture, rgbOf, staged } from '../support/stage.js';

const INTERVAL = 40;
/** Keyframes are far apart, and frames are stored out of order, also across them. */
const H264 = '-c:v libx264 -x264-params keyint=50:scenecut=0:open-gop=1:bframes=3:b-adapt=0';

describe.runIf(inject('hasFfmpeg'))('video', () => {
  let folder: string;
  const at = (name: string) => join(folder, name);
  const make = (name: string, args: string) => (ffmpeg(folder, `${args} ${name}`), at(name));
  const filling = (name: string, options = {}) =>
    video(at(name), { fit: 'fill', enhance: false, ...options });
  const watch = (line?: string) => {
    const watched = watchedFfmpeg(line);
    vi.stubEnv('PATH', watched.PATH);
    return watched;
  };

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'ledloom-test-'));
    make('count.mp4', `${counting(250)} ${H264} -movflags faststart`);
    make('short.mp4', counting(10));
    make('long.mp4', '-stream_loop 30 -i count.mp4 -c copy');
  });
  afterEach(() => void (vi.unstubAllEnvs(), vi.useRealTimers()));
  afterAll(() => rmSync(folder, { recursive: true }));

  describe('in time', () => {
    it('renders every frame once, at its own time, from one ffmpeg, which is then gone', async () => {
      const { started, running } = watch();
      const frames = Array.from({ length: 250 }, (_, index) => [index * INTERVAL, index]);
      expect(await numbersOf(filling('count.mp4'))).toEqual([...frames, [10_000, 249]]);
      expect(started()).toHaveLength(1);
      await until(() => expect(running()).toEqual([]));
    });

    it.each([
      ['count.mkv', '-c copy'],
      ['count.ts', '-c copy'],
      ['count.webm', '-deadline realtime -c:v libvpx -live 1'],
    ])('finds the length of %s, and a frame just before a keyframe', async (name, args) => {
      make(name, `-i count.mp4 ${args}`);
      const shown = await numbersOf(filling(name, { from: 199 * INTERVAL }));
      expect([shown[0], shown[1], shown.at(-1)]).toEqual([
        [0, 199],
        [40, 200],
        [2040, 249],
      ]);
    });

    it.each(['10', '24000/1001', '30', '60'])('keeps a rate of %s fps, also after a seek', async (rate) => {
      const [above, below = 1] = rate.split('/').map(Number);
      const name = `rate-${above}.mp4`;
      make(name, counting(40).replace('r=25', `r=${rate}`));
      for (const first of [0, 30]) {
        const shown = await numbersOf(filling(name, { from: (first * 1000 * below) / above }), { fps: 120 });
        const inFrames = shown.map(([time, number]) => [Math.round((time * above) / below / 1000), number]);
        const frames = Array.from({ length: 40 - first }, (_, index) => [index, first + index]);
        expect(inFrames).toEqual([...frames, [40 - first, 39]]);
      }
    });

    it.each([
      ['count.wmv', '-q:v 2'],
      ['count.vob', '-q:v 2'],
      ['count.mxf', '-q:v 2'],
      ['count.nut', '-c copy'],
      ['count.ivf', '-deadline realtime -c:v libvpx'],
      ['count.y4m', '-an'],
    ])('seeks in %s', async (name, args) => {
      make(name, `-i count.mp4 ${args}`);
      const shown = await numbersOf(filling(name, { from: 199 * INTERVAL }));
      expect(shown.slice(0, 2)).toEqual([
        [0, 199],
        [40, 200],
      ]);
    });

    it('begins each play at "from", in a scene file too', async () => {
      writeFileSync(
        at('scene.yaml'),
        'layers: [{ effect: video, src: short.mp4, fit: fill, from: 280ms, plays: 2 }]',
      );
      const shown = await numbersOf(await loadSceneFile(at('scene.yaml'), builtInEffects));
      expect(shown.map(([, number]) => number)).toEqual([7, 8, 9, 7, 8, 9, 9]);
    });

    it('is exact late in a sequence, at speed, over a loop', async () => {
      const fast = layer(filling('count.mp4', { plays: 2 }), { speed: 50 });
      const shown = await numbersOf(sequence(layer(solid('black'), { duration: 100 }), fast), { fps: 12.5 });
      expect(shown.map(([, number]) => number)).toEqual([0, 0, 100, 200, 50, 150, 249]);
    });

    it('is exact backwards, with a seek for every two seconds at most', async () => {
      const { started } = watch();
      const shown = await numbersOf(layer(filling('count.mp4'), { pingPong: true, repeat: 2 }), { fps: 25 });
      const back = shown.filter(([time]) => time > 10_000 && time < 20_000);
      expect(back.length).toBeGreaterThan(240);
      expect(back).toEqual(back.map(([time]) => [time, Math.floor((20_000 - time - 1e-4) / INTERVAL)]));
      expect(started().length).toBeLessThanOrEqual(1 + 5);
    });

    it('holds a frame of a variable rate for as long as the file does, also after a seek', async () => {
      // Frame 4 stays for three seconds.
      make('uneven.mp4', `${counting(10, "setpts='PTS+gte(N,5)*74'")} -vsync passthrough`);
      const numberAt = (shown: number[][], time: number) => shown.findLast(([since]) => since <= time)![1];
      const whole = await numbersOf(filling('uneven.mp4'));
      expect([60, 180, 3100, 3180, 3300].map((time) => numberAt(whole, time))).toEqual([1, 4, 4, 5, 8]);
      const sought = await numbersOf(filling('uneven.mp4', { from: 2000 }));
      expect([0, 1100, 1180].map((time) => numberAt(sought, time))).toEqual([4, 4, 5]);
    });

    it('does not seek for the breath hand-off', async () => {
      const { started } = watch();
      const scene = stack(
        layer(filling('count.mp4'), { region: [0, 0, 16, 6] }),
        layer(breathe(), { region: [0, 6, 16, 6] }),
      );
      const { breaths } = await render(scene, {}, { duration: 9000 });
      expect(breaths[0].ledsOnChip).toBe(96);
      expect(started()).toHaveLength(1);
    });
  });

  describe('in space', () => {
    const WHITE_LEFT = "-f lavfi -i color=s=32x16:d=0.04,format=gray,geq='255*lt(X,16)'";

    it('scales in linear light, so a fine checkerboard is grey 188', async () => {
      const board = "-f lavfi -i color=s=32x32:d=0.04,format=gray,geq='255*mod(X+Y,2)' -c:v ffv1";
      expect(Math.abs((await staged(video(make('board.mkv', board)))).grey() - 188)).toBeLessThanOrEqual(1);
    });

    it('blends no pixels with the crisp fit', async () => {
      const stripes = "-f lavfi -i color=s=8x8:d=0.04,format=gray,geq='255*mod(Y+1,2)' -c:v png";
      const { greys } = await staged(video(make('stripes.mov', stripes), { fit: 'crisp' }), 8, 7);
      expect(new Set(greys())).toEqual(new Set([0, 255]));
    });

    it('keeps colours', async () => {
      const orange = make('orange.mp4', '-f lavfi -i color=0xff8020:s=16x16:d=0.04');
      const errors = (await staged(video(orange))).rgb().map((level, at) => level - [255, 128, 32][at]);
      expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(3);
    });

    const expectColor = async (scene: Effect, rgb: number[]) => {
      const shown = (await staged(scene, 1, 1, true)).rgb();
      expect(
        Math.max(...shown.map((level, at) => Math.abs(level - rgb[at]))),
        String(shown),
      ).toBeLessThanOrEqual(3);
    };
    const GREEN = [32, 192, 64];

    it('takes an untagged video for BT.709 from 720 rows up, and else for what it says', async () => {
      await expectColor(video('test/fixtures/video/hd-untagged.mp4'), GREEN);
      const green = (rows: number) => `-f lavfi -i color=0x20c040:s=16x${rows}:d=0.04`;
      await expectColor(video(make('sd.mp4', green(718))), GREEN);
      await expectColor(video(make('hd601.mp4', `${green(720)} -colorspace smpte170m`)), GREEN);
    });

    it('plays H.264 whose colour tags have reserved values', async () => {
      const tags = 'h264_metadata=colour_primaries=0:transfer_characteristics=0:matrix_coefficients=3';
      const file = make('reserved.mp4', `-f lavfi -i color=0x20c040:s=16x16:d=0.04 -bsf:v ${tags}`);
      await expectColor(video(file), GREEN);
    });

    it.each([
      ['vp8.webm', '-c:v libvpx -auto-alt-ref 0 -pix_fmt yuva420p'],
      ['vp9.webm', '-c:v libvpx-vp9 -pix_fmt yuva420p'],
      ['prores.mov', '-c:v prores_ks -profile:v 4444'],
      ['png.mov', '-c:v png'],
    ])('shows what is beneath the transparency of %s', async (name, args) => {
      const thirds = "format=gbrap,geq=r=255:g=0:b=0:a='255-127.5*floor(X/16)'";
      make(name, `-f lavfi -i color=s=48x16:d=0.04,${thirds} ${args}`);
      const { frame } = await staged(stack(solid('blue'), filling(name)), 3, 1, true);
      // Half-transparent red is level 127, and lets 79% of the light beneath through, as in an image.
      const expected = [255, 0, 0, 127, 0, 230, 0, 0, 255];
      const errors = rgbOf(frame())
        .flat()
        .map((level, at) => Math.abs(level - expected[at]));
      expect(Math.max(...errors)).toBeLessThanOrEqual(4);
    });

    it('leaves the transparent white around a WebM dark', async () => {
      const { frame } = await staged(
        video('test/fixtures/video/alpha.webm', { enhance: false }),
        12,
        9,
        true,
      );
      expect(rgbOf(frame())[0]).toEqual([0, 0, 0]);
      expect(rgbOf(frame()).some(([red, green]) => red > 240 && green < 20)).toBe(true);
    });

    it('does not take the spare byte of a raw AVI for alpha', async () => {
      const file = make('raw.avi', '-f lavfi -i color=0x20c040@0:s=16x16:d=0.04,format=bgra -c:v rawvideo');
      await expectColor(video(file), GREEN);
    });

    it('turns a rotated video upright, and widens its pixels first', async () => {
      make('flat.mov', `${WHITE_LEFT},setsar=2 -c:v png`);
      // The track's matrix, turned a quarter clockwise. ffmpeg's option for that differs by version.
      const bytes = readFileSync(at('flat.mov'));
      [0, 1, 0, -1, 0].forEach((value, cell) =>
        bytes.writeInt32BE(value << 16, bytes.indexOf('tkhd') + 44 + 4 * cell),
      );
      writeFileSync(at('turned.mov'), bytes);
      const { greys } = await staged(video(at('turned.mov')), 3, 4);
      expect(greys().map((grey) => Math.round(grey / 255))).toEqual([0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0]);
    });

    it('crops to cover, by the shape of its pixels', async () => {
      const bar = "-f lavfi -i color=s=32x16:d=0.04,format=gray,geq='255*between(X,12,15)',setsar=2 -c:v png";
      expect((await staged(video(make('bar.mov', bar), { fit: 'cover', enhance: false }), 4, 2)).art())
        .toBe(picture`
        .#..
        .#..`);
    });
  });

  describe('enhanced', () => {
    const box = (source: string, filters: string) =>
      `-f lavfi -i color=${source} -vf ${filters} -pix_fmt yuv420p`;

    it('has its black bars trimmed, by a few keyframes if it is long', async () => {
      const picture = 'testsrc2=s=640x240:d=30 -vf pad=640:480:0:120 -preset ultrafast -g 50';
      const file = make('bars.mp4', `-f lavfi -i ${picture}`);
      const { started, running } = watch();
      expect((await staged(video(file), 32, 12)).node.bounds).toEqual([0, 0, 32, 12]);
      expect(started()).toHaveLength(5);
      expect(running().length).toBeLessThanOrEqual(1);
      expect((await staged(video(file, { fit: 'contain' }), 32, 12)).node.bounds).toEqual([8, 0, 16, 12]);
    });

    it('shows a drawing on white as light on dark', async () => {
      const file = make('drawn.mp4', box('white:s=160x120:d=0.4', 'drawbox=50:30:60:60:black:5'));
      const { greys } = await staged(video(file), 8, 8);
      expect(
        greys()
          .map((grey) => (grey > 128 ? '#' : '.'))
          .join(''),
      ).toBe(`########${'#......#'.repeat(6)}########`);
    });

    it('keeps the way that a subject goes between the frames that were looked at', async () => {
      const dot = "format=gray,geq='255*lt(hypot(X-30-N/2\\,Y-60)\\,9)'";
      const { node } = await staged(video(make('dot.mp4', box('s=160x120:d=8', dot))), 16, 12);
      expect(node.bounds).toEqual([0, 0, 16, 12]);
    });

    it('takes a crop, and refuses one outside the picture', async () => {
      const file = make('halves.mkv', box('s=64x32:d=0.04', 'drawbox=32:0:32:32:white:fill'));
      expect((await staged(video(file, { crop: [32, 0, 32, 32] }), 2, 2)).art()).toBe('##\n##');
      await expect(staged(video(file, { crop: [40, 0, 32, 32] }))).rejects.toThrow('which is 64x32');
    });

    it.each(['smpte2084', 'arib-std-b67'])(
      'tone-maps HDR in %s, or warns if ffmpeg cannot',
      async (curve) => {
        const tags = `-color_trc ${curve} -color_primaries bt2020 -colorspace bt2020nc -c:v ffv1`;
        const toHdr = `zscale=tin=iec61966-2-1:pin=bt709:min=gbr:p=bt2020:t=${curve}:m=bt2020nc:r=limited:npl=203`;
        const source = `-f lavfi -i color=0x8a2000:s=64x48:d=0.04,format=gbrpf32le,${toHdr},format=yuv420p10le`;
        const file = make(`${curve}.mkv`, `${source} ${tags}`);
        const { rgb, warnings } = await staged(video(file), 4, 3, true);
        expect(rgb()).toEqual([0x8a, 0x20, 0].map((level) => expect.closeTo(level, -1.3)));
        expect(warnings).toEqual([]);

        const real = execFileSync('sh', ['-c', 'command -v ffprobe'], { encoding: 'utf8' }).trim();
        const without = scratch({ ffprobe: `#!/bin/sh\n'${real}' "$@" | grep -v zscale\n` });
        chmodSync(join(without, 'ffprobe'), 0o755);
        vi.stubEnv('PATH', without + delimiter + process.env.PATH);
        expect((await staged(video(file))).warnings).toEqual([expect.stringContaining('no zscale')]);
      },
    );
  });

  describe('in trouble', () => {
    it.each([
      [
        'words.mp4',
        () => writeFileSync(at('words.mp4'), 'Not a film.'),
        'damaged or cut off (moov atom not found)',
      ],
      ['empty.mp4', () => writeFileSync(at('empty.mp4'), ''), 'the file is empty'],
      ['sound.mp4', () => make('sound.mp4', '-f lavfi -i sine=d=0.1'), 'has no video in it'],
      [
        'list.mp4',
        () => writeFileSync(at('list.mp4'), 'ffconcat version 1.0\nfile short.mp4\n'),
        'not a video that ledloom reads',
      ],
      ['bare.h264', () => make('bare.h264', '-i short.mp4 -c copy'), 'A bare stream such as'],
      ['missing.mp4', () => {}, 'no such file'],
    ])('refuses %s', async (name, write, message) => {
      write();
      await expect(staged(filling(name))).rejects.toThrow(message);
    });

    it('refuses an address, a Buffer, a folder and a start past the end', async () => {
      await expect(staged(video('http://video.invalid/a.mp4'))).rejects.toThrow('only local files');
      await expect(staged(video(Buffer.of(1)))).rejects.toThrow('not from a Buffer');
      await expect(staged(video(folder))).rejects.toThrow('Name a file');
      await expect(staged(filling('short.mp4', { from: 400 }))).rejects.toThrow('lasts 400ms');
    });

    it('plays what there is of a cut-off file, says so, and holds the last picture', async () => {
      const bytes = readFileSync(at('count.mp4'));
      writeFileSync(at('cut.mp4'), bytes.subarray(0, (bytes.indexOf('mdat') + bytes.length) >> 1));
      const { warnings, snapshot } = await render(filling('cut.mp4'));
      expect(warnings).toEqual([expect.stringMatching(/cut\.mp4: the video is damaged or cut off/)]);
      expect(snapshot.pixels.some((pixel) => pixel!.duty[0] > 127)).toBe(true);
    });

    it('tells of an ffmpeg that dies again and again', async () => {
      const { started } = watch(
        '[ $(wc -l < "$0.starts") = 1 ] && "$real" "$@" 2>/dev/null | head -c 50000; kill -9 $$',
      );
      const { warnings, errors } = await render(filling('count.mp4'));
      expect(warnings).toEqual([expect.stringMatching(/ffmpeg died \(SIGKILL\).*Trying again/)]);
      expect(errors.map(({ message }) => message)).toEqual([
        expect.stringContaining('count.mp4: ffmpeg died'),
      ]);
      expect(started()).toHaveLength(2);
    });

    it('ends an ffmpeg that hangs, and says so', async () => {
      const { started, running } = watch('exec sleep 60');
      vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
      const refused = expect(staged(filling('short.mp4'))).rejects.toThrow('ffmpeg gave nothing for 15s');
      while (started().length === 0) await new Promise(setImmediate);
      vi.advanceTimersByTime(15_000);
      await refused;
      vi.useRealTimers();
      await until(() => expect(running()).toEqual([]));
    });

    it('stops in mid-load without a fault, and ends its ffmpeg', async () => {
      const { player } = await playing(solid());
      const { started, running } = watch('exec sleep 60');
      const swapped = player.swap(filling('short.mp4'));
      await until(() => expect(started()).toHaveLength(1));
      await player.stop();
      await swapped;
      await until(() => expect(running()).toEqual([]));
    });
  });

  describe('from the command line', () => {
    it('plays the videos of a folder among its images, and skips a bad one', async () => {
      const short = readFileSync(at('short.mp4'));
      const cwd = scratch({ '1.gif': readFileSync(CAT), '2.mov': 'Not a film.', '-3: $a.MP4': short });
      const { code, stdout, stderr } = await ledloom(['render', '.', '--fit', 'cover', '--set', 'plays=1'], {
        cwd,
      });
      expect({ code, stderr }).toEqual({
        code: 0,
        stderr: expect.stringMatching(/^(Loading .*\n)*ledloom: Skipped 2\.mov: .*\n$/),
      });
      expect(stdout).toContain('frames');
    });

    it('tells MPEG-TS from TypeScript', async () => {
      const file = make('short.ts', '-i short.mp4 -c copy');
      expect(await ledloom(['render', file])).toMatchObject({
        code: 0,
        stderr: expect.not.stringContaining('ledloom:'),
      });
    });

    it.each(['clip.wmv', 'unnamed'])('plays a WMV called %s', async (name) => {
      const cwd = scratch({ [name]: readFileSync('test/fixtures/video/clip.wmv') });
      expect(await ledloom(['render', name], { cwd })).toMatchObject({
        code: 0,
        stderr: expect.not.stringContaining('ledloom:'),
      });
    });

    it('says in one line how to install ffmpeg', async () => {
      const { code, stderr } = await ledloom(['play', at('short.mp4')], { env: { PATH: scratch() } });
      expect(code).toBe(2);
      expect(stderr).toMatch(/^ledloom: .*video needs ffmpeg.*Run ".* install ffmpeg"\.$/m);
    });

    it.each(['SIGTERM', 'SIGKILL'] as const)('leaves no ffmpeg after %s', async (signal) => {
      const { PATH, running } = watchedFfmpeg();
      const run = startLedloom(['play', at('long.mp4')], { env: { PATH } });
      await run.says('tm2673');
      expect(running()).toHaveLength(1);
      expect((await run.stop(signal)).stderr).not.toContain('ledloom:');
      await until(() => expect(running()).toEqual([]));
    });

    it('leaves not even a hung ffmpeg after an exception', async () => {
      const { PATH, started, running } = watchedFfmpeg('exec sleep 60');
      const program = `
        import { render } from './dist/index.js';
        import { video } from './dist/effects.js';
        process.stdin.on('data', () => { throw new Error('Oops.'); });
        await render(video(process.argv[1]));`;
      const run = startNode(['--input-type=module', '-e', program, at('short.mp4')], { env: { PATH } });
      await until(() => expect(started()).toHaveLength(1));
      run.child.stdin.write('now');
      expect((await run.ended).stderr).toContain('Oops.');
      await until(() => expect(running()).toEqual([]));
    });
  });
});
