import type { Transfer } from '../bus/trace.js';
import { INSTANT } from '../base/time.js';
import type { Pass, RecordedFrame } from './record-pass.js';

/** As in assets/player.h. */
const STEP = { end: 0, fill: 251, address: 252, wait: 253, longWait: 254, loop: 255 };
export const LONGEST_WRITE = 200;

export interface Steps {
  readonly bytes: Uint8Array;
  /** Where a pass begins among them. */
  readonly loopsTo: number;
}

/** A recording as the steps that the player in C follows. */
export function encodeSteps({ startUp, frames, length }: Pass, loops: boolean): Steps {
  const bytes: number[] = [];
  let address: number | undefined;
  let now = 0;
  const write = (transfer: Transfer): void => {
    const [lead, ...data] = transfer.bytes;
    if (transfer.address !== address) bytes.push(STEP.address, (address = transfer.address));
    if (data.length > 2 && data.every((byte) => byte === data[0]))
      bytes.push(STEP.fill, 1 + data.length, lead, data[0]);
    else bytes.push(1 + data.length, lead, ...data);
  };
  const waitUntil = (time: number): void => {
    while (now < time) {
      const wait = Math.min(time - now, 0xffff);
      bytes.push(...(wait > 0xff ? [STEP.longWait, wait & 0xff, wait >> 8] : [STEP.wait, wait]));
      now += wait;
    }
  };
  const { whole, fraction } = splitLength(length);
  const play = ({ time, transfers }: RecordedFrame): void => {
    waitUntil(Math.min(Math.round(time), whole));
    transfers.forEach(write);
  };

  startUp.forEach(write);
  const loopsTo = bytes.length;
  address = undefined;
  // The picture at the very end gives way to the first, until the last pass.
  const isClosing = ({ time }: RecordedFrame): boolean => loops && time > 0 && time >= length - INSTANT;
  frames.filter((frame) => !isClosing(frame)).forEach(play);
  waitUntil(whole);
  if (loops) bytes.push(STEP.loop, fraction);
  frames.filter(isClosing).forEach(play);
  return { bytes: Uint8Array.from([...bytes, STEP.end]), loopsTo };
}

/** Whole ms, and 256ths. */
export function splitLength(length: number): { whole: number; fraction: number } {
  const parts = Math.round(256 * length);
  return { whole: Math.floor(parts / 256), fraction: parts % 256 };
}
