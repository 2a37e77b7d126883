import { constants } from 'node:os';
import { HardwareError, firstLineOf } from '../../base/errors.js';
import { hex } from '../../base/words.js';
import { type Adapter, CHECK_WIRING, type Target, TransferError, otherAddressesOf } from '../bus.js';

const { EACCES, EBUSY, EINVAL, ENODEV, ENOENT, ENXIO, EOPNOTSUPP, EPERM, ETIMEDOUT } = constants.errno;
const ESHUTDOWN = 108;
const EREMOTEIO = 121;

export function devicePath(bus: number): string {
  return `/dev/i2c-${bus}`;
}

/**
 * Turns an errno into an error with advice. i2c-bus opens the device only at the first transfer, so a transfer can fail
 * for any reason. `adapter` is given if the bus has been found before.
 */
export function diagnose(cause: unknown, bus: number, target?: Target, adapter?: Adapter): TransferError {
  const device = devicePath(bus);
  const gone =
    `The adapter of ${device} has gone. If it is on USB, check its cable and plug it in again; ` +
    'should it come back under another number, "i2cdetect -l" tells which.';
  if (cause instanceof HardwareError) {
    const message = adapter && cause.code === 'no-bus' ? gone : cause.message;
    return new TransferError(cause.code, message, { cause: cause.cause });
  }
  const chip = target ? `${target.name} at ${hex(target.address)}` : 'the adapter';
  const fail = (code: HardwareError['code'], message: string): TransferError =>
    new TransferError(code, message, { cause });
  const { errno = 0, syscall } = cause as NodeJS.ErrnoException;
  // Node's calls give a negative errno, i2c-bus's native calls a positive one.
  const code = Math.abs(errno);
  switch (code === ETIMEDOUT && adapter?.timesOutOnNoAnswer ? ENXIO : code) {
    case ENOENT:
    case ENODEV:
    case ESHUTDOWN:
      if (adapter) return fail('no-bus', gone);
      return fail(
        'no-bus',
        `There is no ${device}. Enable I2C (on a Raspberry Pi: "sudo raspi-config nonint do_i2c 0"), ` +
          'pick a bus from "ls /dev/i2c-*", or do without hardware: --emulate, or emulate: true in code.',
      );
    case EACCES:
    case EPERM:
      return fail(
        'no-permission',
        `No permission to open ${device}. Run "sudo usermod -aG i2c $USER", then log in again.`,
      );
    case EBUSY:
      // EBUSY from setting the address means that a kernel driver holds it. From a transfer, it means a busy bus.
      if (syscall !== 'setAddr') {
        return fail(
          'transfer-failed',
          `${device} was too busy for a transfer to ${chip}. Check for a second master, or a line held low.`,
        );
      }
      return fail(
        'address-busy',
        `A kernel driver holds ${target ? hex(target.address) : 'the address'} on ${device}, so another device is ` +
          `there, such as an EEPROM. Check the bus, or give ${target?.name ?? 'the chip'} another address.`,
      );
    case ENXIO:
    case EREMOTEIO:
      return fail(
        'no-answer',
        `No answer from ${chip} on ${device}.${target ? otherAddressesOf(target) : ''} ` +
          `${CHECK_WIRING}${target ? `; then run "ledloom doctor ${target.flags}"` : ''}.`,
      );
    case EOPNOTSUPP:
    case EINVAL:
      return fail(
        'unsupported',
        `The adapter of ${device} refused a transfer to ${chip}. Try a lower --max-write.`,
      );
    default:
      return fail(
        'transfer-failed',
        `A transfer to ${chip} on ${device} failed (${firstLineOf(cause)}). ` +
          'Check the wiring and the pull-up resistors, or lower the bus clock.',
      );
  }
}

export function moduleMissing(cause: unknown): HardwareError {
  const message =
    process.platform === 'linux'
      ? 'The i2c-bus module is not built for this Node. Install a compiler ("sudo apt install build-essential ' +
        'python3"), then run "npm rebuild i2c-bus", or "npm install i2c-bus" if it is absent.'
      : 'A numbered I2C bus needs Linux. Use a USB bridge with --bus mcp2221, or leave out the bus to use the emulator.';
  return new HardwareError('module-missing', message, { cause });
}
