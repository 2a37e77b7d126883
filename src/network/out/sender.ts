import { type Socket, createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { firstLineOf } from '../../base/errors.js';
import { type Packer, packerFor } from './packers.js';
import type { SendOptions } from './send-options.js';

/**
 * A host reports a closed port about once a second at most, so it counts as working only after this many ms with no
 * error.
 */
const QUIET_TIME = 2500;
/** While there is trouble, the name is looked up again at this interval, as the host may have moved. */
const LOOKUP_INTERVAL = 2000;
const REFUSAL_TIME = 300;

const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens on that port. Start the receiver, or check the port.',
  ENOTFOUND: 'its name does not resolve. Check it, or give an address.',
  EAI_AGAIN: 'its name does not resolve at present. Check the network, or give an address.',
};

/** Sends pictures to one host. It never waits and never throws: it reports a failure in `trouble`, and keeps trying. */
export class Sender {
  private readonly packer: Packer;
  private socket: Socket | undefined;
  private address: string | undefined;
  private connecting: Promise<void> | undefined;
  private triedAt = -Infinity;
  private failure: { readonly cause: string; readonly at: number } | undefined;
  /** The picture that came before there was a socket. */
  private unsent: Uint8Array | undefined;
  private isClosed = false;

  constructor(private readonly options: SendOptions) {
    this.packer = packerFor(options);
    this.connect();
  }

  get trouble(): string | undefined {
    const { failure } = this;
    return failure && (!this.socket || performance.now() - failure.at < QUIET_TIME)
      ? failure.cause
      : undefined;
  }

  show(bytes: Uint8Array): void {
    if (this.trouble) this.connect();
    if (!this.socket) this.unsent = bytes;
    else if (this.socket.getSendQueueCount() > 0)
      this.fail('the network does not take its packets. Check that the host is up.');
    else this.send(this.packer.data(bytes));
  }

  latch(): void {
    if (this.socket?.getSendQueueCount() === 0) this.send([this.packer.latch()]);
  }

  /** Sends a packet that changes no pixel, waits for a refusal, and returns the problem if there is one. */
  async examine(): Promise<string | undefined> {
    await this.connecting;
    this.latch();
    await sleep(REFUSAL_TIME);
    return this.trouble;
  }

  async close(): Promise<void> {
    const { socket } = this;
    this.isClosed = true;
    if (!socket) return;
    this.send(this.packer.farewell());
    this.socket = undefined;
    await once(socket.close(), 'close').catch(() => undefined);
  }

  private send(packets: readonly Buffer[]): void {
    for (const packet of packets) this.socket?.send(packet, (error) => error && this.fail(error));
  }

  private connect(): void {
    if (this.connecting || performance.now() - this.triedAt < LOOKUP_INTERVAL) return;
    this.connecting = this.openSocket()
      // A failed lookup does not matter while there is a socket for an earlier address.
      .catch((error: unknown) => void (this.socket ?? this.fail(error)))
      .finally(() => {
        this.connecting = undefined;
        this.triedAt = performance.now();
      });
  }

  private async openSocket(): Promise<void> {
    const { host, port } = this.options.send;
    // Receivers on small boards seldom listen on IPv6.
    const { address, family } = await lookup(host, { verbatim: false });
    if (address === this.address || this.isClosed) return;
    // Only a connected UDP socket gets an error when its packets are refused.
    const socket = createSocket(family === 6 ? 'udp6' : 'udp4').unref();
    socket.connect(port, address);
    await once(socket, 'connect').catch((error: Error) => (socket.close(), Promise.reject(error)));
    if (this.isClosed as boolean) return void socket.close();
    this.socket?.close();
    this.socket = socket.on('error', (error) => this.fail(error));
    this.address = address;
    this.failure = undefined;
    if (this.unsent) this.send([...this.packer.data(this.unsent), this.packer.latch()]);
    this.unsent = undefined;
  }

  private fail(error: unknown): void {
    this.failure = {
      cause: CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? firstLineOf(error),
      at: performance.now(),
    };
  }
}
