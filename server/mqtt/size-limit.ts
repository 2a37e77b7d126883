import type { IClientOptions, MqttClient } from 'mqtt';

/** The most bytes of one packet that are buffered. MQTT allows 256 MB, and the client has no limit of its own. */
export const MOST_BUFFERED_BYTES = 2 ** 20;

/** The client's options that `limitPacketSize` needs. */
export const SIZE_LIMIT_OPTIONS: IClientOptions = {
  wsOptions: { maxPayload: MOST_BUFFERED_BYTES },
  // For MQTT 5. It is well below our limit, because the bytes that we count may include the next packet's.
  properties: { maximumPacketSize: MOST_BUFFERED_BYTES / 2 },
};

/**
 * Closes the connection when a packet grows over `MOST_BUFFERED_BYTES`. Call it before the client connects.
 *
 * If that packet was a retained message, the broker would send it again. So the next connection uses MQTT 5, in which
 * the broker leaves out what is too large. All other connections use MQTT 3.1.1, which every broker speaks.
 */
export function limitPacketSize(client: MqttClient, onExceeded: () => void): void {
  let bytesSinceLastPacket = 0;
  let isExceeded = false;
  const noteExceeded = (): void => {
    isExceeded = true;
    onExceeded();
  };
  const count = (chunk: Buffer): void => {
    bytesSinceLastPacket += chunk.length;
    if (bytesSinceLastPacket <= MOST_BUFFERED_BYTES) return;
    noteExceeded();
    client.stream.destroy();
  };
  client.on('packetsend', ({ cmd }) => {
    // Each connection has a new stream. Our listener goes first, so that a chunk is counted before it is parsed.
    if (cmd === 'connect') client.stream.prependListener('data', count);
  });
  client.on('packetreceive', () => {
    bytesSinceLastPacket = 0;
  });
  client.on('error', (error) => {
    // A WebSocket refuses a frame over `maxPayload` by itself, before we see any of its bytes.
    if ((error as NodeJS.ErrnoException).code === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH') noteExceeded();
  });
  client.on('close', () => {
    client.options.protocolVersion = isExceeded ? 5 : 4;
    isExceeded = false;
    bytesSinceLastPacket = 0;
  });
}
