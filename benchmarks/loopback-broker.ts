import { once } from 'node:events';
import { type AddressInfo, type Socket, createServer } from 'node:net';
import { Aedes } from 'aedes';

/** An MQTT broker in this process, which can fail and come back, having forgotten everything. */
export class LoopbackBroker {
  /** Whether a sign has said that it is online, since the last start. */
  hasSign = false;
  private broker: Aedes | undefined;
  private readonly sockets = new Set<Socket>();
  // The port is kept while the broker is down, so that no other program gets it, and the sign's calls with it.
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));

  async listen(): Promise<URL> {
    await this.start();
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return new URL(`mqtt://127.0.0.1:${(this.server.address() as AddressInfo).port}`);
  }

  async start(): Promise<void> {
    this.broker = await Aedes.createBroker();
    this.broker.on('publish', ({ topic, payload }) => {
      if (topic.endsWith('/availability')) this.hasSign = String(payload) === 'online';
    });
  }

  async stop(): Promise<void> {
    const { broker } = this;
    this.broker = undefined;
    for (const socket of this.sockets) socket.destroy();
    if (broker) await new Promise<void>((resolve) => broker.close(resolve));
    this.hasSign = false;
  }

  async close(): Promise<void> {
    await this.stop();
    await once(this.server.close(), 'close');
  }

  publish(topic: string, body: object | undefined): void {
    const payload = body ? JSON.stringify(body) : '';
    const packet = { cmd: 'publish', topic, payload, qos: 0, dup: false, retain: false } as const;
    this.broker?.publish(packet, () => undefined);
  }

  private accept(socket: Socket): void {
    if (!this.broker) return void socket.destroy();
    this.sockets.add(socket.on('close', () => this.sockets.delete(socket)));
    this.broker.handle(socket);
  }
}
