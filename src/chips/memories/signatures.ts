/** The values that each byte may have, from an address on. */
type Field = readonly [at: number, ...bytes: (readonly number[])[]];

/** A kind of memory, and the fields that give it away. */
export type Signature = readonly [name: string, ...fields: Field[]];

const between = (low: number, high: number): number[] =>
  Array.from({ length: high - low + 1 }, (_, offset) => low + offset);
const exactly = (...bytes: number[]): number[][] => bytes.map((byte) => [byte]);
const ascii = (text: string): number[][] => exactly(...Buffer.from(text));

const JETSON = "a Jetson's identity EEPROM";
const SPD = "a memory module's SPD EEPROM";
const SFP = "an SFP module's EEPROM";
const SPD_REVISION = between(0x10, 0x14);
/** Sixteen characters, padded with spaces. */
const SFP_VENDOR = [between(0x30, 0x7a), ...new Array<number[]>(14).fill(between(0x20, 0x7e)), ...ascii(' ')];

/**
 * A chip might read back its picture, so each signature is too exact for a picture to match by chance. EDID's
 * header alone would not be: it is six lit LEDs in a row.
 */
export const SIGNATURES: readonly Signature[] = [
  // The part number, and the block of customer data.
  [JETSON, [0x14, ...ascii('699-')]],
  [JETSON, [0x96, ...ascii('NVCB')]],
  ["a Raspberry Pi HAT's EEPROM", [0, ...ascii('R-Pi')]],
  ['the EEPROM of a BeagleBone or a cape', [0, ...exactly(0xaa, 0x55, 0x33, 0xee)]],
  ["a board's identity EEPROM", [0, ...ascii('TlvInfo')]],
  // The header, then the version and the revision.
  ["a monitor's EDID", [0, ...exactly(0, 255, 255, 255, 255, 255, 255, 0)], [0x12, [1], between(0, 4)]],
  // Up to DDR2: bytes used, size, type, row bits and column bits.
  [SPD, [0, [0x80], [0x08], [0x04, 0x07, 0x08], between(11, 16), between(8, 13)]],
  // DDR3: size, revision and type, then a timebase of 1/8 ns.
  [SPD, [0, [0x91, 0x92, 0x93], SPD_REVISION, [0x0b]], [10, [1], [8]]],
  // DDR4: the same three, then the shortest clock period.
  [SPD, [0, [0x23, 0x24], SPD_REVISION, [0x0c]], [0x12, between(4, 10)]],
  // DDR5: the hub's device type, then the type in its memory, which starts at 80h.
  [SPD, [0, [0x51], [0x18]], [0x82, [0x12]]],
  // The identifier of an SFP or a QSFP, then the vendor.
  [SFP, [0, [0x02, 0x03, 0x0b], [0x04]], [20, ...SFP_VENDOR]],
  [SFP, [0, [0x0c, 0x0d, 0x11]], [128, [0x0c, 0x0d, 0x11]], [148, ...SFP_VENDOR]],
];
