import { SIMD_BYTES } from './simd-bytes.js';
import { luminance } from './srgb.js';

/** The exports of simd.wat. */
interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  wash(end: number, red: number, green: number, blue: number): void;
  weigh(end: number, bytesAt: number, red: number, green: number, blue: number, highest: number): void;
}

// Node's types leave WebAssembly to the browser's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

/** On fewer, the way in and out of WebAssembly's memory costs more than it saves. */
const FEWEST_NUMBERS = 4 * 128;
const PAGE = 65_536;
/** `weigh` takes four pixels at a time, and so may run this many numbers past the end. */
const OVERRUN = 12;

/** `null` where there is no SIMD, as on ARMv6. */
let kernels: Kernels | null | undefined;
let floats = new Float32Array(0);
let greys = new DataView(floats.buffer);

/** The kernels, with a copy of `data` at the start of their memory, if they are worth using on it. */
function kernelsHolding(data: Float32Array): Kernels | null {
  if (data.length < FEWEST_NUMBERS || kernels === null) return null;
  try {
    kernels ??= new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(SIMD_BYTES, 'base64'))).exports;
    if (data.length !== floats.length) {
      const { memory } = kernels;
      const room = data.length + OVERRUN;
      const missingPages = Math.ceil((4.25 * room) / PAGE) - memory.buffer.byteLength / PAGE;
      if (missingPages > 0) memory.grow(missingPages);
      floats = new Float32Array(memory.buffer, 0, data.length);
      greys = new DataView(memory.buffer, 4 * room);
    }
  } catch {
    return (kernels = null);
  }
  floats.set(data);
  return kernels;
}

/** Adds an opaque colour to every pixel. Says whether it could. */
export function washQuickly(data: Float32Array, color: Float32Array): boolean {
  const simd = kernelsHolding(data);
  if (!simd) return false;
  simd.wash(data.byteLength, color[0], color[1], color[2]);
  data.set(floats);
  return true;
}

/** Every pixel's luminance as a duty, with `ceiling` for full light. It holds until the next call of a kernel. */
export function greysQuickly(data: Float32Array, ceiling: number): DataView | undefined {
  const simd = kernelsHolding(data);
  if (!simd) return undefined;
  const [red, green, blue] = [luminance(ceiling, 0, 0), luminance(0, ceiling, 0), luminance(0, 0, ceiling)];
  simd.weigh(data.byteLength, greys.byteOffset, red, green, blue, Math.round(ceiling));
  return greys;
}
