import { writeSync } from 'node:fs';
import { type FileHandle, constants, open, readFile } from 'node:fs/promises';
import { HardwareError, firstLineOf } from '../../base/errors.js';
import type { Target } from '../../bus/bus.js';
import { claim } from '../../bus/linux/claim.js';

const NAME = 'RPi-Sense FB';
/** The kernel's FB_MAX. */
const MOST_FRAMEBUFFERS = 32;

/** The kernel's framebuffer for a Sense HAT's LEDs. */
export class SenseFramebuffer {
  /** Finds it by its name, since its number depends on the monitors, and keeps other ledloom processes off it. */
  static async open(bus: number, hat: Omit<Target, 'flags'>): Promise<SenseFramebuffer> {
    const path = await findDevice();
    const file = await open(path, constants.O_WRONLY).catch((error: unknown) =>
      Promise.reject(diagnose(error, path)),
    );
    try {
      return new SenseFramebuffer(file, await claim(bus, hat));
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  private constructor(
    private readonly file: FileHandle,
    private readonly release: () => Promise<void>,
  ) {}

  /** Takes five bits each of red, green and blue, row by row. The kernel only copies them, and sends them later. */
  write(values: Uint8Array): void {
    const pixels = Buffer.alloc((2 * values.length) / 3);
    for (let at = 0; at < values.length; at += 3) {
      // RGB565, of whose green the driver drops the lowest bit.
      pixels.writeUInt16LE((values[at] << 11) | (values[at + 1] << 6) | values[at + 2], (2 * at) / 3);
    }
    const written = writeSync(this.file.fd, pixels, 0, pixels.length, 0);
    if (written !== pixels.length) throw new Error(`${written} of ${pixels.length} bytes went out`);
  }

  async close(): Promise<void> {
    // The last picture, as a rule a dark one, may still be waiting in the kernel. Not every driver can sync.
    await this.file.sync().catch(() => undefined);
    await Promise.all([this.file.close(), this.release()]);
  }
}

async function findDevice(): Promise<string> {
  for (let number = 0; number < MOST_FRAMEBUFFERS; number++) {
    const name = await readFile(`/sys/class/graphics/fb${number}/name`, 'utf8').catch(() => '');
    if (name.trim() === NAME) return `/dev/fb${number}`;
  }
  throw new HardwareError(
    'no-answer',
    `There is no Sense HAT: no framebuffer is named "${NAME}". Seat it with the power off. If it is still not ` +
      'found, add "dtoverlay=rpi-sense" to /boot/firmware/config.txt and reboot. Without a bus, it is emulated.',
  );
}

function diagnose(cause: unknown, path: string): HardwareError {
  const { code } = cause as NodeJS.ErrnoException;
  if (code === 'EACCES' || code === 'EPERM') {
    const fix = 'Run "sudo usermod -aG video $USER", then log in again.';
    return new HardwareError('no-permission', `No permission to open ${path}, the Sense HAT. ${fix}`, {
      cause,
    });
  }
  const fix = code === 'ENOENT' ? ` In a container, pass it in, as with "--device ${path}".` : '';
  const message = `The Sense HAT is ${path}, which did not open (${firstLineOf(cause)}).${fix}`;
  return new HardwareError('output-failed', message, { cause });
}
