import { type Probe, addressRange } from '../chip.js';
import { holdsText } from './holds-text.js';
import { SIGNATURES, type Signature } from './signatures.js';

/** Reading this register on page 3 resets a TM2673, and the page that is selected cannot be known. */
const RESET = 0x11;
/** No chip's picture reaches this far. */
const PAST_PICTURE = 0xc0;
/** From F0h on, a chip has registers again. */
const REGISTERS = addressRange(0x00, 0xef);
/** Any label is long enough to cover one of these. */
const SAMPLED = REGISTERS.filter((register) => register % 8 === 0);

/** Gives `undefined` for a register that the device refuses, which a memory never does. */
type Read = Probe['tryRead'];

/** Names the memory whose signature a device has. For most pictures it takes three reads. */
export function findSignedMemory({ tryRead }: Probe): Promise<string | undefined> {
  return findSignature(cached(tryRead));
}

/** Names the memory that a device reads like: by its signature, by text, or by data where a chip has none. */
export async function findMemory({ tryRead }: Probe): Promise<string | undefined> {
  const read = cached(tryRead);
  const signed = await findSignature(read);
  if (signed) return signed;

  const samples = await readAll(read, SAMPLED);
  if (!samples) return undefined;
  // A chip may answer for a missing register with a constant, or with the register's own number.
  const pastPicture = samples.filter(
    (byte, index) => SAMPLED[index] >= PAST_PICTURE && byte !== SAMPLED[index],
  );
  if (new Set(pastPicture).size >= 3) return 'an EEPROM, since it holds data where the chip has no registers';

  if (!samples.some((byte) => byte >= 0x20 && byte < 0x7f)) return undefined;
  const bytes = await readAll(read, REGISTERS);
  return bytes && holdsText(bytes) ? 'an identity EEPROM, since it holds text' : undefined;
}

/** Reads each register once, and nothing after a refusal. The register before 11h stands in for it. */
function cached(tryRead: Read): Read {
  const known = new Map<number, number | undefined>();
  let hasRefused = false;
  return async (wanted) => {
    const register = wanted === RESET ? RESET - 1 : wanted;
    if (!hasRefused && !known.has(register)) known.set(register, await tryRead(register));
    hasRefused ||= known.get(register) === undefined;
    return known.get(register);
  };
}

async function readAll(read: Read, registers: readonly number[]): Promise<Uint8Array | undefined> {
  const bytes = new Uint8Array(registers.length);
  for (const [index, register] of registers.entries()) {
    const byte = await read(register);
    if (byte === undefined) return undefined;
    bytes[index] = byte;
  }
  return bytes;
}

async function findSignature(read: Read): Promise<string | undefined> {
  for (const signature of SIGNATURES) if (await matches(read, signature)) return signature[0];
  return undefined;
}

async function matches(read: Read, [, ...fields]: Signature): Promise<boolean> {
  for (const [at, ...bytes] of fields) {
    for (const [offset, allowed] of bytes.entries()) {
      const byte = await read(at + offset);
      if (byte === undefined || !allowed.includes(byte)) return false;
    }
  }
  return true;
}
