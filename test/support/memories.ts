/** 256 bytes, zero but for some fields. So FEh and F1h read as a chip's do. */
export function memoryWith(fields: Record<number, string | number[]>) {
  const bytes = Buffer.alloc(256);
  for (const [at, field] of Object.entries(fields)) bytes.set(Buffer.from(field), Number(at));
  return bytes;
}

export const JETSON = memoryWith({
  0x00: [0x01, 0x00, 0xfc, 0x00, 0x78, 0x0d],
  0x14: '699-13448-0000-400 F.0',
  0x32: new Array(18).fill(0xff),
  0x4a: '1420000000001',
  0x96: 'NVCB',
  0xff: [0x5a],
});

export const CAPE = memoryWith({ 0: [0xaa, 0x55, 0x33, 0xee], 4: 'A1Relay cape', 38: '00A0Example' });

/** Made up, each in the layout of its kind, with the words that a refusal has for it. */
export const MEMORIES: [name: string, words: string, bytes: Buffer][] = [
  ['a Jetson module', 'Jetson', JETSON],
  ['a Jetson with no part number', 'Jetson', memoryWith({ 0x96: 'NVCB' })],
  ['a Jetson carrier board', 'Jetson', memoryWith({ 0: [2], 0x14: '699-13768' })],
  ['a HAT', 'HAT', memoryWith({ 0: 'R-Pi', 4: [1, 0, 2, 0, 0x70] })],
  ['a BeagleBone', 'BeagleBone', memoryWith({ 0: [0xaa, 0x55, 0x33, 0xee], 4: 'A335BNLT000C' })],
  ['a cape', 'BeagleBone', CAPE],
  ['a board with ONIE tags', 'identity', memoryWith({ 0: 'TlvInfo', 8: [1, 0, 6, 0xfe, 4] })],
  ['a monitor', 'EDID', memoryWith({ 0: [0, 255, 255, 255, 255, 255, 255, 0, 0x10, 0xac], 0x12: [1, 4] })],
  ['DDR2', 'SPD', memoryWith({ 0: [0x80, 0x08, 0x08, 0x0e, 0x0a] })],
  ['DDR3', 'SPD', memoryWith({ 0: [0x92, 0x11, 0x0b, 0x03, 0x04, 0x21], 10: [1, 8] })],
  ['DDR4', 'SPD', memoryWith({ 0: [0x23, 0x11, 0x0c, 0x03, 0x85, 0x21], 0x12: [7] })],
  ['DDR5', 'SPD', memoryWith({ 0: [0x51, 0x18], 0x80: [0x30, 0x10, 0x12] })],
  ['an SFP', 'SFP', memoryWith({ 0: [3, 4, 7], 20: 'OEM'.padEnd(16) })],
  ['a QSFP', 'SFP', memoryWith({ 0: [0x11], 128: [0x11], 148: 'OEM'.padEnd(16) })],
  ['a board with a serial number', 'text', memoryWith({ 0: [1, 7], 0x20: 'SN-2024-00017734' })],
  ["a board with its maker's name", 'text', memoryWith({ 8: 'Example Devices', 0x40: 'Carrier rev B' })],
  ['a board with a model and a number', 'text', memoryWith({ 0: 'EXB40RC2103000417' })],
  ['a table of numbers', 'data', memoryWith({ 0: Array.from({ length: 240 }, (_, at) => 128 + (at % 97)) })],
];
