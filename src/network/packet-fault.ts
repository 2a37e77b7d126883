/** Why a packet is dropped, each with what to tell the user. */
export const PACKET_FAULTS = {
  short: 'shorter than its header says. Check that the sender speaks this protocol.',
  long: 'longer than its header says. Check that the sender speaks this protocol.',
  foreign: 'of another protocol, or not pixels. Check what sends to this port.',
  'out of range': 'for other channels than this picture has. Check the size, the offset and the universe.',
  stranger: 'from a sender that is not allowed. Add it to allow, if it should be.',
};

export type PacketFault = keyof typeof PACKET_FAULTS;
