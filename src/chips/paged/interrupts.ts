import type { Inputs, Values } from '../../options/fields.js';
import { boolean } from '../../options/scalars.js';

export const interruptFields = {
  open: boolean().default(false).about('An open LED pulls INTB low.'),
  short: boolean().default(false).about('A shorted LED pulls INTB low.'),
  breath: boolean().default(false).about('The end of a finite breath pulls INTB low.'),
  autoClear: boolean().default(false).about('INTB and the status clear by themselves after 8 to 16 ms.'),
};

/** Which events pull the INTB pin of a TM2673 or TM2677 low. */
export type InterruptMask = Inputs<typeof interruptFields>;

/** The interrupt status register of a TM2673 or TM2677. */
export interface InterruptStatus {
  readonly open: boolean;
  readonly short: boolean;
  /** Whether each of the three auto-breath slots has finished. */
  readonly breathsEnded: readonly boolean[];
}

const IO = 0x01;
const IS = 0x02;
const IAB = 0x04;
const IAC = 0x08;
const OB = 0x01;
const SB = 0x02;
const ABM_ENDED = [0x04, 0x08, 0x10];

export function encodeInterruptMask({
  open,
  short,
  breath,
  autoClear,
}: Values<typeof interruptFields>): number {
  return (open ? IO : 0) | (short ? IS : 0) | (breath ? IAB : 0) | (autoClear ? IAC : 0);
}

export function decodeInterruptStatus(status: number): InterruptStatus {
  return {
    open: (status & OB) !== 0,
    short: (status & SB) !== 0,
    breathsEnded: ABM_ENDED.map((bit) => (status & bit) !== 0),
  };
}
