import { channel } from 'node:diagnostics_channel';

/** Told of a bus that could not be closed. Node waits for its thread at exit, so only a signal ends the process then. */
export const stuckBuses = channel('ledloom:stuck-bus');
