import { BlockList, isIP } from 'node:net';
import { refuse } from '../../options/option.js';

/** Returns a test of whether a sender is among some addresses and subnets. Without a list, every sender is allowed. */
export function allowList(entries: readonly string[] | undefined): (address: string) => boolean {
  if (!entries) return () => true;
  const familyOf = (address: string): 'ipv4' | 'ipv6' => (address.includes(':') ? 'ipv6' : 'ipv4');
  const allowed = new BlockList();
  for (const entry of entries) {
    const [, address = '', bits] = /^([^/]*)(?:\/(\d+))?$/.exec(entry.trim()) ?? [];
    const width = familyOf(address) === 'ipv4' ? 32 : 128;
    if (!isIP(address) || Number(bits) > width)
      refuse('allow', 'a list of addresses or subnets, such as 192.168.1.0/24', entry);
    allowed.addSubnet(address, bits ? Number(bits) : width, familyOf(address));
  }
  return (address) => allowed.check(address, familyOf(address));
}
