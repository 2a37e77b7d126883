import { Transform } from 'node:stream';
import type { MqttClient } from 'mqtt';

/** A topic with its length, and a packet's id. */
const LONGEST_HEAD = 2 + 0xffff + 2;

/**
 * Cuts each message short as it arrives, to a payload that is still over `limit`, so that it can be refused. MQTT 3
 * cannot ask a broker for a limit, and the client would buffer up to 256 MB. Call it before the client connects.
 */
export function limitPayloads(client: MqttClient, limit: number): void {
  // The client has no seam between its socket and its parser but this private one.
  const inner = client as unknown as { streamBuilder: (client: MqttClient) => MqttClient['stream'] };
  const { streamBuilder } = inner;
  inner.streamBuilder = (owner) => {
    const stream = streamBuilder(owner);
    const limited = stream.pipe(packetsCutTo(LONGEST_HEAD + limit + 1));
    return Object.assign(stream, { pipe: limited.pipe.bind(limited) });
  };
}

/** A packet is a byte of type, its length at seven bits a byte, and that many bytes more. */
export function packetsCutTo(longest: number): Transform {
  let header: number[] = [];
  let [toPass, toDrop] = [0, 0];
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      for (let rest = chunk; rest.length > 0;) {
        let used = 1;
        if (toPass > 0) {
          used = Math.min(toPass, rest.length);
          this.push(rest.subarray(0, used));
          toPass -= used;
        } else if (toDrop > 0) {
          used = Math.min(toDrop, rest.length);
          toDrop -= used;
        } else if (header.push(rest[0]) > 1 && (rest[0] < 0x80 || header.length === 5)) {
          const length = header.slice(1).reduceRight((sum, byte) => sum * 0x80 + (byte & 0x7f), 0);
          toPass = Math.min(length, longest);
          toDrop = length - toPass;
          this.push(Buffer.from([header[0], ...lengthBytes(toPass)]));
          header = [];
        }
        rest = rest.subarray(used);
      }
      done();
    },
  });
}

function lengthBytes(length: number): number[] {
  return length < 0x80 ? [length] : [0x80 | (length & 0x7f), ...lengthBytes(length >> 7)];
}
