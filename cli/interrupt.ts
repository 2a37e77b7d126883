const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** How long the LEDs are given to go dark, in ms, before a hung bus is given up on. */
const GRACE = 3000;

/**
 * Settles when the command should wind down: on a signal, or when its output has gone. Rejects on an
 * exception from a scene's own timers, which would otherwise end the process with the LEDs lit.
 */
export function interruption(): Promise<void> {
  const interrupted = new Promise<void>((resolve, reject) => {
    // npm passes Ctrl-C on although the terminal has sent it too, so a second signal must not cut things short.
    const onSignal = (): void => {
      resolve();
      setTimeout(() => process.exit(1), GRACE).unref();
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => resolve());
    process.on('uncaughtException', reject);
  });
  interrupted.catch(() => undefined);
  return interrupted;
}
