import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { Packet } from 'sacn';
import { describe, expect, inject, it } from 'vitest';
import { decodeDdp, encodeDdp } from '../../src/network/ddp.js';
import { DdpAssembler } from '../../src/network/in/ddp-assembler.js';
import { SacnAssembler } from '../../src/network/in/sacn-assembler.js';
import { packerFor } from '../../src/network/out/packers.js';
import { decodeSacn, encodeSacnData, encodeSacnSync } from '../../src/network/sacn.js';
import { streamUrl } from '../../src/network/stream-url.js';
import { scratchFile } from '../support/scratch.js';
import { ddp } from '../support/udp.js';

const layoutOf = (href: string, more = {}) => ({
  url: streamUrl.check(href, 'url'),
  pixels: 2,
  offset: 0,
  ...more,
});
const ddpAssembler = (more = {}) => new DdpAssembler(layoutOf('ddp://127.0.0.1', more), '1.2.3');
const sacnAssembler = (more = {}) => new SacnAssembler(layoutOf('sacn://127.0.0.1/5', more));
const pictureOf = ({ bytes, channels }, pixels = 2) => [...bytes.subarray(0, pixels * channels)];

describe('DDP is taken as it is written by', () => {
  const [rgb, rgbw] = [
    [1, 2, 3, 4, 5, 6],
    [1, 2, 3, 4, 5, 6, 7, 8],
  ];

  it.each([
    ['xLights', { type: 0x00 }, [1, 2], {}, rgb],
    [
      'an older xLights, with show-wide offsets',
      { type: 0x01, offset: 90_000 },
      [15, 1],
      { offset: 90_000 },
      rgb,
    ],
    ['xLights, for RGBW', { type: 0x00 }, [1, 2], { channels: 4 }, rgbw],
    ['FPP', { type: 0x00 }, [7, 8], {}, rgb],
    ['LedFx', { type: 0x0b, id: 3 }, [4, 4], {}, rgb],
    ['WLED', { type: 0x0b }, [15, 0], {}, rgb],
    ['WLED, for RGBW', { type: 0x1b }, [0, 1], {}, rgbw],
    ['Hyperion', { type: 0x8b }, [0, 1], {}, rgb],
    ['Hyperion, for RGBW', { type: 0x9b }, [0, 1], {}, rgbw],
  ])('%s', (_sender, head, [first, second], options, bytes) => {
    const assembler = ddpAssembler(options);
    const half = bytes.length / 2;
    const frame = () => [
      assembler.take(ddp(bytes.slice(0, half), { ...head, flags: 0x40, sequence: first })),
      assembler.take(
        ddp(bytes.slice(half), { ...head, sequence: second, offset: (head.offset ?? 0) + half }),
      ),
    ];
    expect([...frame(), ...frame()]).toEqual(['show', 'show', 'kept', 'show']);
    expect(pictureOf(assembler)).toEqual(bytes);
  });

  it('a sender that never pushes, even after one that did has stopped', () => {
    const assembler = ddpAssembler();
    const unpushed = () => assembler.take(ddp(rgb, { flags: 0x40 }));
    expect([unpushed(), unpushed(), pictureOf(assembler)]).toEqual(['show', 'show', rgb]);
    assembler.take(ddp(rgb));
    expect(unpushed()).toBe('kept');
    assembler.reset();
    expect(unpushed()).toBe('show');
  });

  it('FPP, which leaves out what has not changed; xLights, which pushes apart; and one with a timecode', () => {
    const assembler = ddpAssembler();
    const barePush = ddp([], { type: 0x80 });
    expect(assembler.take(barePush)).toBe('ignored');
    assembler.take(ddp(rgb, { flags: 0x51 }));
    assembler.take(ddp([9, 9, 9], { flags: 0x40, offset: 3 }));
    expect([assembler.take(barePush), pictureOf(assembler)]).toEqual(['show', [1, 2, 3, 9, 9, 9]]);
  });
});

it.each([
  ['short', ddp([1, 2, 3]).subarray(0, 12)],
  ['short', Buffer.of(0x41)],
  ['long', Buffer.concat([ddp([1, 2, 3]), Buffer.of(0)])],
  ['foreign', ddp([1, 2, 3], { flags: 0x81 })],
  ['foreign', ddp([1, 2, 3], { id: 246 })],
  ['out of range', ddp([1, 2, 3], { offset: 2 ** 32 - 1 })],
])('a DDP packet that is %s is dropped', (fault, packet) => {
  const assembler = ddpAssembler();
  expect([assembler.take(packet), pictureOf(assembler)]).toEqual([fault, [0, 0, 0, 0, 0, 0]]);
});

describe('sACN', () => {
  /** From the npm package, with the fields that it lacks set by their offsets. */
  const data = (
    values: number[],
    { universe = 5, sequence = 1, priority = 100, source = 1, options = 0, sync = 0, startCode = 0 } = {},
  ) => {
    const payload = Object.fromEntries(values.map((value, slot) => [slot + 1, value]));
    const { buffer } = new Packet({
      universe,
      sequence,
      priority,
      payload,
      cid: Buffer.alloc(16, source),
      useRawDmxValues: true,
    });
    buffer.writeUInt16BE(sync, 109);
    return Object.assign(buffer, { 112: options, 125: startCode });
  };
  const sync = (address: number) => encodeSacnSync({ source: '01'.repeat(16), sequence: 0, address });

  it.each([
    [undefined, 510],
    [512, 512],
  ])('with channelsPerUniverse %s goes on in the next universe after %i', (channelsPerUniverse, length) => {
    const assembler = sacnAssembler({ pixels: 200, channelsPerUniverse });
    assembler.take(data(new Array(512).fill(1)), 0);
    assembler.take(data([2], { universe: 6 }), 0);
    expect([assembler.bytes.indexOf(2), assembler.take(data([3], { universe: 7 }), 0)]).toEqual([
      length,
      'out of range',
    ]);
  });

  it('goes to the highest priority, and falls back when that ends or falls silent', () => {
    const assembler = sacnAssembler();
    let sequence = 0;
    const shownAfter = (source, priority, now, options = 0) => (
      assembler.take(data([source], { source, priority, options, sequence: ++sequence }), now),
      assembler.bytes[0]
    );
    expect([
      shownAfter(1, 100, 0),
      shownAfter(2, 100, 1),
      shownAfter(3, 150, 2),
      shownAfter(1, 100, 2000),
    ]).toEqual([1, 1, 3, 3]);
    expect([
      shownAfter(1, 100, 2600),
      shownAfter(3, 150, 2700),
      shownAfter(3, 150, 2701, 0x40),
      shownAfter(1, 100, 2702),
    ]).toEqual([1, 3, 3, 1]);
    expect(assembler.take(data([9], { options: 0x40, sequence: ++sequence }), 2703)).toBe('ended');
  });

  it('drops what is late, a preview or no levels, and follows a sequence that wraps or restarts', () => {
    const assembler = sacnAssembler();
    const taken = [255, 0, 0, 237, 236].map((sequence) => assembler.take(data([1], { sequence }), 0));
    expect(taken).toEqual(['show', 'show', 'ignored', 'ignored', 'show']);
    for (const more of [{ options: 0x80 }, { startCode: 0xdd }])
      expect(assembler.take(data([7], { ...more, sequence: 9 }), 0)).toBe('ignored');
  });

  it.each([
    [0, 'kept'],
    [0x20, 'show'],
  ])(
    'with options %i waits for its sync after the first, and once that has stopped is %s',
    (options, then) => {
      const assembler = sacnAssembler();
      const at = (now: number) => assembler.take(data([1], { sync: 9, options, sequence: now / 100 }), now);
      expect([
        at(100),
        assembler.take(sync(8), 101),
        assembler.take(sync(9), 102),
        at(2000),
        at(2700),
      ]).toEqual(['show', 'ignored', 'show', 'kept', then]);
    },
  );

  it('that names a sync address and gets no sync, as from LedFx, shows from its first packet', () => {
    const assembler = sacnAssembler();
    const times = [0, 100, 2400, 2600];
    expect(times.map((now, sequence) => assembler.take(data([1], { sync: 9, sequence }), now))).toEqual(
      times.map(() => 'show'),
    );
  });

  const sent = () => {
    const packer = packerFor({
      send: streamUrl.check('sacn://127.0.0.1/7', 'send'),
      color: true,
      offset: 3,
      priority: 120,
      length: 600,
    });
    return [
      ...packer.data(Uint8Array.from({ length: 600 }, (_, index) => 1 + (index % 250))),
      packer.latch(),
      ...packer.farewell(),
    ];
  };

  it('as we send it is read by the npm package', () => {
    const [first, second] = sent()
      .slice(0, 2)
      .map((packet) => new Packet(packet));
    expect([first, second]).toMatchObject(
      [7, 8].map((universe) => ({ universe, priority: 120, syncUniverse: 7, sourceName: 'ledloom' })),
    );
    expect(
      [first, second].map(({ payloadAsBuffer: bytes }) => [bytes.length, ...bytes.subarray(0, 5)]),
    ).toEqual([
      [510, 0, 0, 0, 1, 2],
      [93, 8, 9, 10, 11, 12],
    ]);
  });

  it.runIf(inject('tshark'))('and by Wireshark', () => {
    const dump = sent().map((packet) => `000000 ${packet.toString('hex').replace(/../g, '$& ')}\n`);
    const capture = scratchFile('sent.pcap', '');
    execFileSync('text2pcap', ['-q', '-u', '5568,5568', '-', capture], {
      input: dump.join(''),
      stdio: 'pipe',
    });
    const fields = [
      'acn.dmx.universe',
      'acn.dmx.priority',
      'acn.dmx.count',
      'acn.dmx.option_s',
      '_ws.malformed',
    ];
    const args = [
      '-r',
      capture,
      '--enable-heuristic',
      'acn',
      '-o',
      'acn.dmx_enable:TRUE',
      '-T',
      'fields',
      '-E',
      'separator=,',
    ];
    const lines = String(
      execFileSync('tshark', [...args, ...fields.flatMap((field) => ['-e', field])], { stdio: 'pipe' }),
    )
      .replaceAll('False', '0')
      .replaceAll('True', '1')
      .trim()
      .split('\n');
    expect(lines.filter((_, index) => index !== 2)).toEqual([
      '7,120,511,0,',
      '8,120,94,0,',
      ...[1, 2, 3].flatMap(() => ['7,120,511,1,', '8,120,94,1,']),
    ]);
  });
});

describe('a codec', () => {
  const ddpData = fc.record({
    offset: fc.nat(40),
    data: fc.uint8Array({ maxLength: 60 }),
    push: fc.boolean(),
    channels: fc.constantFrom(1, 3, 4),
  });
  const sacnData = fc.record({
    source: fc
      .uint8Array({ minLength: 16, maxLength: 16 })
      .map((bytes) => Buffer.from(bytes).toString('hex')),
    universe: fc.integer({ min: 4, max: 7 }),
    priority: fc.nat(200),
    sequence: fc.nat(255),
    syncAddress: fc.nat(2),
    outlivesSync: fc.boolean(),
    isTerminated: fc.boolean(),
    data: fc.uint8Array({ maxLength: 512, size: 'max' }),
  });
  const damaged = (packets: fc.Arbitrary<Buffer>) =>
    fc
      .tuple(packets, fc.array(fc.tuple(fc.nat(130), fc.nat(255)), { maxLength: 4 }), fc.option(fc.nat(700)))
      .map(([packet, flips, length]) => {
        const changed = Buffer.concat([packet], length ?? packet.length);
        for (const [at, byte] of flips) changed[at % changed.length] = byte;
        return changed;
      });

  it('reads back what it wrote', () => {
    fc.assert(
      fc.property(ddpData, sacnData, (one, other) => {
        expect(decodeDdp(encodeDdp(one, 1))).toEqual({ ...one, type: 'data', data: Buffer.from(one.data) });
        expect(decodeSacn(encodeSacnData(other))).toEqual({
          ...other,
          type: 'data',
          data: Buffer.from(other.data),
        });
      }),
    );
  });

  it.each([
    [
      'DDP',
      ddpAssembler,
      ddpData.map((content) => encodeDdp(content, 1)),
      ddp([1, 2, 3, 4, 5, 6], { type: 0x0b }),
    ],
    [
      'sACN',
      sacnAssembler,
      sacnData.map(encodeSacnData),
      new Packet({
        universe: 5,
        sequence: 0,
        payload: { 1: 1, 2: 2, 3: 3, 4: 4, 5: 5, 6: 6 },
        useRawDmxValues: true,
      }).buffer,
    ],
  ])(
    'of %s throws at no damaged packet, grows with none, and takes a sound one after them',
    (_name, make, packets, sound) => {
      fc.assert(
        fc.property(fc.array(damaged(packets), { maxLength: 30, size: 'max' }), (all) => {
          const assembler = make();
          const { bytes } = assembler;
          for (const packet of all) assembler.take(packet, 0);
          expect(
            Math.max(0, ...[...(assembler.universes?.values() ?? [])].map(({ sources }) => sources.size)),
          ).toBeLessThanOrEqual(8);
          expect([assembler.take(sound, 3000), pictureOf(assembler)]).toEqual(['show', [1, 2, 3, 4, 5, 6]]);
          expect(assembler.bytes).toBe(bytes);
        }),
        { numRuns: 300 },
      );
    },
  );
});
