import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** A socket on loopback that keeps what it gets. */
export async function udpSocket(port = 0) {
  const socket = createSocket('udp4').bind(port, '127.0.0.1');
  await once(socket, 'listening');
  const packets: Buffer[] = [];
  let isOpen = true;
  const close = () => void (isOpen && socket.close(), (isOpen = false));
  onTestFinished(close);
  socket.on('message', (packet) => packets.push(packet));
  return {
    packets,
    close,
    port: socket.address().port,
    send: (packet: Uint8Array, to: number) => socket.send(packet, to, '127.0.0.1'),
  };
}

export async function freeUdpPort() {
  const { port, close } = await udpSocket();
  close();
  return port;
}

/** A DDP packet, put together without ledloom's encoder. */
export function ddp(data: number[], { flags = 0x41, sequence = 1, type = 0, id = 1, offset = 0 } = {}) {
  const head = Buffer.from([flags, sequence, type, id, 0, 0, 0, 0, data.length >> 8, data.length & 255]);
  head.writeUInt32BE(offset, 4);
  return Buffer.concat([head, Buffer.alloc(flags & 0x10 ? 4 : 0), Buffer.from(data)]);
}
