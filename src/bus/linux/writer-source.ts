import { CELL, GATE } from './mailbox.js';

/** Enough for half a second of frames on 16 chips. A power of two, so that the ring is unbroken where serials wrap. */
export const MAILBOXES = 512;
export const MAILBOX_BYTES = 1024;

/** The shared counters. The first two count batches, and wrap as 32-bit integers. */
export const POSTED = 0;
export const DONE = 1;
/** 1 while the main thread waits for a batch. Otherwise it is not woken, which saves most of a frame's CPU. */
export const AWAITED = 2;
export const COUNTERS = 3;

/**
 * The writer thread's program. It is inline, so that it needs no file of its own wherever the package is bundled. The
 * write is the very call that i2c-bus's i2cWriteSync makes.
 */
export const WRITER_SOURCE = `
  const { writeSync } = process.getBuiltinModule('node:fs');
  const { receiveMessageOnPort, workerData } = process.getBuiltinModule('node:worker_threads');
  const { counters, memory, port, clockOrigin } = workerData;
  const ring = [];
  const failures = new Map();

  // The main thread's performance.now(), whose origin may differ from this thread's. The first call is slow.
  performance.now();
  const clockOffset = -performance.now() + Number(process.hrtime.bigint() - clockOrigin) / 1e6;
  const now = () => performance.now() + clockOffset;

  function mailboxOf(serial) {
    const index = serial & ${MAILBOXES - 1};
    const offset = index * ${MAILBOX_BYTES};
    ring[index] ??= {
      gate: new Int32Array(memory, offset, 1),
      cells: new Float64Array(memory, offset, ${MAILBOX_BYTES / 8}),
      bytes: new Uint8Array(memory, offset, ${MAILBOX_BYTES}),
    };
    const { cells } = ring[index];
    const isInRing = cells[${CELL.SERIAL}] === serial && cells[${CELL.COUNT}] > 0;
    return isInRing ? ring[index] : receiveMessageOnPort(port).message;
  }

  function write({ cells, bytes }) {
    const end = ${CELL.WRITES} + cells[${CELL.COUNT}];
    let offset = end * cells.BYTES_PER_ELEMENT;
    let began = cells[${CELL.BEGAN}];
    for (let cell = ${CELL.WRITES}; cell < end; cell++) {
      const length = cells[cell];
      const written = writeSync(cells[${CELL.DESCRIPTOR}], bytes, offset, length, 0);
      if (written !== length) throw new Error(written + ' of ' + length + ' bytes went out');
      const ended = now();
      cells[cell] = ended - began;
      cells[${CELL.SENT}]++;
      began = ended;
      offset += length;
    }
  }

  // Returns the batch's failure, if it has one.
  function send(mailbox) {
    const { gate, cells } = mailbox;
    const [descriptor, opening, at] = [cells[${CELL.DESCRIPTOR}], cells[${CELL.OPENING}], cells[${CELL.AT}]];
    const earlier = failures.get(descriptor);
    if (earlier?.opening === opening) {
      if (at === -Infinity) return earlier;
      // A timed batch was planned on top of the one that failed, so it is cancelled.
      return void Atomics.store(gate, 0, ${GATE.CANCELLED});
    }
    const wait = at - now();
    if (wait > 0) Atomics.wait(gate, 0, ${GATE.WAITING}, wait);
    cells[${CELL.BEGAN}] = now();
    if (Atomics.compareExchange(gate, 0, ${GATE.WAITING}, ${GATE.STARTED}) !== ${GATE.WAITING}) return;
    try {
      write(mailbox);
    } catch ({ errno, message }) {
      failures.set(descriptor, { opening, errno, message });
      return failures.get(descriptor);
    }
  }

  for (let serial = 0; ; serial = (serial + 1) | 0) {
    while (Atomics.load(counters, ${POSTED}) === serial) Atomics.wait(counters, ${POSTED}, serial);
    const failure = send(mailboxOf(serial));
    if (failure) port.postMessage({ errno: failure.errno, message: failure.message });
    Atomics.add(counters, ${DONE}, 1);
    if (failure || Atomics.load(counters, ${AWAITED})) Atomics.notify(counters, ${DONE});
  }
`;
