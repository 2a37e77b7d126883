import { firstLineOf } from '../../src/base/errors.js';
import type { Listening } from '../http.js';
import type { Faults } from './faults.js';

const RETRY_INTERVAL = 2000;

/**
 * Opens a sign's port, and retries while the port is taken or its address is not up yet. Resolves after the first try,
 * with a function that closes the port or stops the retries.
 */
export async function keepListening(
  listen: () => Promise<Listening>,
  faults: Faults,
  onListening: (url: string) => void,
): Promise<() => void> {
  let close = (): void => undefined;
  let isClosed = false;
  const attempt = async (): Promise<void> => {
    try {
      const server = await listen();
      ({ close } = server);
      faults.clear('port');
      onListening(server.url);
    } catch (error) {
      faults.raise(
        'port',
        `${firstLineOf(error)} It plays on, and tries again every ${RETRY_INTERVAL / 1000} s.`,
      );
      const timer = setTimeout(() => void attempt(), RETRY_INTERVAL);
      close = () => clearTimeout(timer);
    }
    if (isClosed) close();
  };
  await attempt();
  return () => {
    isClosed = true;
    close();
  };
}
