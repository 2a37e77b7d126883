import { readdir } from 'node:fs/promises';
import { HardwareError, firstLineOf } from '../../base/errors.js';
import { requireNow } from '../../base/require.js';

const VENDOR_ID = 0x04d8;
const PRODUCT_ID = 0x00dd;

/** Has an entry such as `0003:04D8:00DD.0001` for each bridge that Linux's own driver holds. */
const KERNEL_DRIVER = '/sys/bus/hid/drivers/mcp2221';
const UDEV_RULE =
  'KERNEL=="hidraw*", ATTRS{idVendor}=="04d8", ATTRS{idProduct}=="00dd", MODE="0660", GROUP="plugdev"';

/** The part of node-hid's `HIDAsync` that is used. */
export interface HidDevice {
  write(report: Buffer): Promise<number>;
  /** Gives no bytes if nothing comes within `timeout` ms. */
  read(timeout: number): Promise<Buffer | undefined>;
  close(): Promise<void>;
}

interface NodeHid {
  devicesAsync(vendorId: number, productId: number): Promise<{ path?: string }[]>;
  HIDAsync: { open(path: string): Promise<HidDevice> };
}

/** Opens the one MCP2221 that is plugged in, or says what to install or permit. */
export async function openDevice(): Promise<HidDevice> {
  await refuseIfKernelHolds();
  const { hid, paths } = await findBridges();
  if (paths.length === 0) {
    throw new HardwareError(
      'no-bus',
      'No MCP2221 is plugged in (USB 04d8:00dd). Check that its cable carries data, and not only power.',
    );
  }
  if (paths.length > 1) {
    throw new HardwareError(
      'unsupported',
      `${paths.length} MCP2221s are plugged in, and ledloom cannot tell which has the LEDs. Unplug the others.`,
    );
  }
  return hid.HIDAsync.open(paths[0]).catch((cause: unknown) => Promise.reject(cannotOpen(cause)));
}

/** The kernel's driver takes every response of the bridge for its own, so the two cannot share it. */
async function refuseIfKernelHolds(): Promise<void> {
  const entries = await readdir(KERNEL_DRIVER).catch(() => []);
  if (!entries.some((entry) => entry.includes(':04D8:00DD.'))) return;
  throw new HardwareError(
    'in-use',
    "The kernel's hid_mcp2221 driver holds the MCP2221, and offers it as /dev/i2c-N. " +
      'Run "sudo modprobe i2c-dev", find N with "i2cdetect -l", and give that number as the bus.',
  );
}

async function findBridges(): Promise<{ hid: NodeHid; paths: string[] }> {
  try {
    const hid = requireNow('node-hid') as NodeHid;
    // node-hid loads its native part only now, so this too can fail for a bad installation.
    const devices = await hid.devicesAsync(VENDOR_ID, PRODUCT_ID);
    return { hid, paths: [...new Set(devices.flatMap(({ path }) => path ?? []))] };
  } catch (cause) {
    throw new HardwareError(
      'module-missing',
      `The MCP2221 needs node-hid 3, which did not load (${firstLineOf(cause)}). ` +
        'Run "npm install node-hid" where ledloom is installed.',
      { cause },
    );
  }
}

/** node-hid's errors have no code, so the advice is for the usual cause on each system. */
function cannotOpen(cause: unknown): HardwareError {
  const problem = `The MCP2221 cannot be opened (${firstLineOf(cause)}).`;
  if (process.platform !== 'linux')
    return new HardwareError('in-use', `${problem} Close any other program that uses it.`, { cause });
  return new HardwareError(
    'no-permission',
    `${problem} Join the group plugdev, put this line into /etc/udev/rules.d/70-mcp2221.rules, and plug ` +
      `the bridge in again: ${UDEV_RULE}`,
    { cause },
  );
}
