import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export type Unlock = () => Promise<void>;

/**
 * Takes the lock of a short name, and gives what lets go of it; or `undefined` if another process has it. It is a local
 * socket and no file, so it needs no disk, and neither a kill nor a power cut leaves it behind.
 */
export async function lock(name: string): Promise<Unlock | undefined> {
  const server = createServer((connection) => connection.destroy()).unref();
  try {
    await once(server.listen(await addressOf(`ledloom/${name}`)), 'listening');
    return () => new Promise((resolve) => server.close(() => resolve()));
  } catch (error) {
    // A sandbox that forbids sockets costs the lock, not the display.
    return (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? undefined : () => Promise.resolve();
  }
}

async function addressOf(name: string): Promise<string> {
  // Node versions differ in whether they pad an abstract name, so fill all 108 bytes.
  if (process.platform === 'linux') return `\0${name}`.padEnd(108, '.');
  const flat = name.replaceAll('/', '-');
  if (process.platform === 'win32') return `\\\\.\\pipe\\${flat}`;
  // Elsewhere the socket is a file, which outlives a kill. Nothing answers there then.
  const file = join(tmpdir(), flat);
  const socket = connect(file);
  await once(socket, 'connect').then(
    () => socket.destroy(),
    () => rm(file, { force: true }),
  );
  return file;
}
