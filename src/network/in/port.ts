import { type RemoteInfo, type Socket, createSocket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { InputError, firstLineOf } from '../../base/errors.js';
import type { PacketFault } from '../packet-fault.js';
import type { StreamUrl } from '../stream-url.js';

/** A receiver of a port's packets. `take` returns the reason if it drops a packet. */
export interface PortListener {
  take(packet: Buffer, from: RemoteInfo, socket: Socket): PacketFault | undefined;
  /** Called on the port's first listener when every listener has dropped a packet. */
  onDrop(fault: PacketFault, from: RemoteInfo): void;
}

interface Port {
  readonly socket: Socket;
  readonly bound: Promise<unknown>;
  readonly listeners: Set<PortListener>;
  readonly groups: Set<string>;
}

/** The open ports. Several layers can share a port, and so do the old and the new scene during a reload. */
const ports = new Map<string, Port>();

const BIND_FIXES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'Another program listens there. Stop it, or choose another port.',
  EADDRNOTAVAIL: 'That is not an address of this machine. Give one that is, or 0.0.0.0 for all.',
  EACCES: 'That port needs root. Choose one above 1023.',
  ENOBUFS: 'The system allows no more multicast groups. Raise net.ipv4.igmp_max_memberships, or use unicast.',
};

/** One listener's use of a shared port. */
export interface Listening {
  /** Joins another multicast group. Returns the reason if that fails. */
  join(group: string): string | undefined;
  leave(): void;
}

/** Listens on a port, and in some multicast groups. */
export async function listenOn(
  url: StreamUrl,
  groups: readonly string[],
  listener: PortListener,
): Promise<Listening> {
  const key = `${url.host} ${url.port}`;
  const port = ports.get(key) ?? openPort(url);
  const leave = (): void => {
    if (!port.listeners.delete(listener) || port.listeners.size > 0) return;
    ports.delete(key);
    port.socket.close();
  };
  ports.set(key, port);
  port.listeners.add(listener);
  try {
    await port.bound;
    for (const group of groups) joinGroup(port, group);
  } catch (cause) {
    leave();
    throw new InputError(`ledloom cannot listen at ${url.href}. ${fixFor(cause)}`, { cause });
  }
  const join = (group: string): string | undefined => {
    try {
      joinGroup(port, group);
      return undefined;
    } catch (cause) {
      return fixFor(cause);
    }
  };
  return { join, leave };
}

function joinGroup({ socket, groups }: Port, group: string): void {
  if (groups.has(group)) return;
  socket.addMembership(group);
  groups.add(group);
}

function fixFor(cause: unknown): string {
  return (
    BIND_FIXES[(cause as NodeJS.ErrnoException).code ?? ''] ?? `${firstLineOf(cause)}. Check the address.`
  );
}

function openPort({ host, port }: StreamUrl): Port {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  const listeners = new Set<PortListener>();
  // After binding, only sending a reply can fail, and the other side will repeat its query.
  socket.on('error', () => undefined);
  socket.on('message', (packet, from) => {
    const faults = [...listeners].map((listener) => listener.take(packet, from, socket));
    if (faults[0] && faults.every(Boolean)) [...listeners][0].onDrop(faults[0], from);
  });
  return { socket, listeners, groups: new Set(), bound: once(socket.bind(port, host), 'listening') };
}
