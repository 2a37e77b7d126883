import type { TransferInfo } from '../protocol.js';
import { byId, element, rebuild } from './dom.js';

const MOST_ROWS = 200;

/** `onPoint` hears which transfer the mouse or the keyboard is on. */
export function showTransfers(
  transfers: readonly TransferInfo[],
  onPoint: (transfer?: TransferInfo) => void,
): void {
  const microseconds = transfers.reduce((total, transfer) => total + transfer.microseconds, 0);
  byId('total').textContent =
    transfers.length === 0 ? 'none' : `${transfers.length}, ${(microseconds / 1000).toFixed(2)} ms`;
  rebuild(byId('transfers'), transfers, () => {
    onPoint();
    return transfers.slice(0, MOST_ROWS).map((transfer) => {
      const { address, direction, bytes, pixels } = transfer;
      const spaced = bytes.replace(/..(?!$)/g, '$& ');
      const cells = [
        address,
        direction === 'read' ? `read ${spaced}` : spaced,
        pixels.length > 0 ? `${pixels.length} px` : '',
        `${transfer.microseconds} µs`,
      ];
      const row = element(
        'li',
        { tabindex: '0', title: spaced },
        ...cells.map((cell) => element('span', {}, cell)),
      );
      for (const type of ['pointerenter', 'focus']) row.addEventListener(type, () => onPoint(transfer));
      for (const type of ['pointerleave', 'blur']) row.addEventListener(type, () => onPoint());
      return row;
    });
  });
}
