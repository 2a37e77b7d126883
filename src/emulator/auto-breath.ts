const T1 = 0;
const T2 = 1;
const T3 = 2;

export interface BreathState {
  /** From 0 (dark) to 1 (full), in the chip's 128 steps and before its curve. */
  readonly position: number;
  readonly ended: boolean;
}

/** Where a slot's four control registers have taken it after `elapsed` of its shortest phase lengths. */
export function breathAfter([first, second, third, ltb]: Uint8Array, elapsed: number): BreathState {
  const pause = (code: number): number => (code === 0 ? 0 : 2 ** (code - 1));
  const lengths = [
    2 ** (first >> 5),
    pause((first >> 1) & 15),
    2 ** (second >> 5),
    pause((second >> 1) & 15),
  ];
  const startOf = (phase: number): number =>
    lengths.slice(0, phase).reduce((total, length) => total + length, 0);
  const period = startOf(4);
  const begin = (third >> 4) & 3;
  const loops = (third & 15) * 256 + ltb;
  const endsLit = third >> 6 === 1;

  // Counted from the start of a T1. The counter advances at each end of T3, so a first T4 is not counted.
  const time = startOf(begin) + elapsed;
  const lastFallEnds = (loops - (begin > T3 ? 0 : 1)) * period + startOf(T3 + 1);
  const stop = endsLit ? lastFallEnds + lengths[3] + lengths[T1] : lastFallEnds;
  if (loops > 0 && time >= stop) return { position: Number(endsLit), ended: true };

  const within = time % period;
  let position = 0;
  if (within < startOf(T2)) position = within / lengths[T1];
  else if (within < startOf(T3)) position = 1;
  else if (within < startOf(T3 + 1)) position = 1 - (within - startOf(T3)) / lengths[T3];
  return { position: Math.round(position * 127) / 127, ended: false };
}
