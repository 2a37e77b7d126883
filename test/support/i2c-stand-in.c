// Stands in for /dev/i2c-N when preloaded, so that the real i2c-bus module runs with no hardware.
// Bus N is the folder $I2C_STAND_IN/i2c-N, which stand-in.ts fills:
//   adapter   abilities, errno of open, clock in Hz (0: take no time), gap in µs, write limit, failure interval,
//             and the chance that a write fails
//   50        a chip answers at 0x50; reading register R gives byte R of this file
//   50.busy   a kernel driver holds 0x50
//   50.rom    FEh too reads from the chip's file, whatever was written to it
//   50.mute   the chip refuses every read
//   fault     ms and errno: each transfer blocks that long, then fails, unless errno is 0
//   sys/      the adapter's folder in sysfs
//   log       gains a line for each transfer: ms, address, w (written), f (failed) or r (read), bytes
// /dev/fbN and /sys/class/graphics are those under $I2C_STAND_IN. With fbN.denied beside it, fbN may not be opened.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

enum { DESCRIPTORS = 4096, BUSES = 65536, LONGEST_WRITE = 512, WRITE_LOCK = 0xfe, COMMAND = 0xfd };

// An open /dev/i2c-N. Its descriptor is really the log's.
struct device {
  int is_open, bus, address, write_lock;
  unsigned long abilities;
  int speed, gap, max_write, fail_every;
  double noise;
};

static struct device devices[DESCRIPTORS];
static int write_counts[BUSES];
static unsigned noise_seed = 2673;

static struct device *device_of(int fd) { return fd >= 0 && fd < DESCRIPTORS && devices[fd].is_open ? &devices[fd] : NULL; }

static int fail(int code) {
  errno = code;
  return -1;
}

static double now_ms(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

static int open_in_bus(int bus, const char *name, int flags) {
  char path[PATH_MAX];
  snprintf(path, sizeof path, "%s/i2c-%d/%s", getenv("I2C_STAND_IN"), bus, name);
  return syscall(SYS_openat, AT_FDCWD, path, flags | O_CLOEXEC, 0644);
}

// Reads from one of a chip's files, and says whether that file exists.
static int read_chip(int bus, int address, const char *suffix, int offset, unsigned char *byte) {
  char name[32];
  snprintf(name, sizeof name, "%02x%s", address, suffix);
  int fd = open_in_bus(bus, name, O_RDONLY);
  if (fd < 0) return 0;
  if (byte && pread(fd, byte, 1, offset) != 1) *byte = 0;
  close(fd);
  return 1;
}

static int open_device(int bus, struct device *device) {
  char text[256] = "";
  int open_errno = 0;
  int adapter = open_in_bus(bus, "adapter", O_RDONLY);
  if (adapter < 0 || read(adapter, text, sizeof text - 1) < 0) return fail(ENOENT);
  close(adapter);
  *device = (struct device){.is_open = 1, .bus = bus};
  sscanf(text, "%lu %d %d %d %d %d %lf", &device->abilities, &open_errno, &device->speed, &device->gap, &device->max_write,
         &device->fail_every, &device->noise);
  return open_errno ? fail(open_errno) : open_in_bus(bus, "log", O_WRONLY | O_APPEND | O_CREAT);
}

static int open_in_root(const char *path, int flags) {
  char moved[PATH_MAX];
  snprintf(moved, sizeof moved, "%s%s.denied", getenv("I2C_STAND_IN"), path);
  if (access(moved, F_OK) == 0) return fail(EACCES);
  snprintf(moved, sizeof moved, "%s%s", getenv("I2C_STAND_IN"), path);
  return syscall(SYS_openat, AT_FDCWD, moved, flags, 0644);
}

int open64(const char *path, int flags, ...) {
  va_list arguments;
  va_start(arguments, flags);
  int mode = va_arg(arguments, int);
  va_end(arguments);

  struct device device = {0};
  char name[256] = "sys/";
  int bus, fd;
  if (sscanf(path, "/dev/i2c-%d", &bus) == 1) fd = open_device(bus, &device);
  else if (sscanf(path, "/sys/bus/i2c/devices/i2c-%d/%200s", &bus, name + 4) == 2) fd = open_in_bus(bus, name, flags);
  else if (strncmp(path, "/sys/class/i2c-dev/", 19) == 0) fd = fail(ENOENT);
  else if (strncmp(path, "/dev/fb", 7) == 0 || strncmp(path, "/sys/class/graphics/", 20) == 0) fd = open_in_root(path, flags);
  else fd = syscall(SYS_openat, AT_FDCWD, path, flags | O_LARGEFILE, mode);
  // libuv closes by a bare system call, so a descriptor is known to be free only when it comes round again.
  if (fd >= 0 && fd < DESCRIPTORS) devices[fd] = device;
  return fd;
}

static void log_transfer(int fd, double time, char kind, const unsigned char *bytes, size_t count) {
  char line[64 + 2 * LONGEST_WRITE];
  int length = sprintf(line, "%.3f %02x %c ", time, devices[fd].address, kind);
  for (size_t index = 0; index < count; index++) {
    line[length++] = "0123456789abcdef"[bytes[index] >> 4];
    line[length++] = "0123456789abcdef"[bytes[index] & 15];
  }
  line[length++] = '\n';
  if (write(fd, line, length) != length) abort();
}

// Sleeping alone overshoots by a good part of a short transfer, so the end is waited out awake.
static void block_until(double deadline) {
  prctl(PR_SET_TIMERSLACK, 1);
  double spare = deadline - now_ms() - 0.15;
  if (spare > 0) usleep(spare * 1e3);
  while (now_ms() < deadline) continue;
}

static int suffer_fault(int bus) {
  char text[64] = "";
  int milliseconds, code, fd = open_in_bus(bus, "fault", O_RDONLY);
  if (fd < 0) return 0;
  int is_set = read(fd, text, sizeof text - 1) > 0 && sscanf(text, "%d %d", &milliseconds, &code) == 2;
  close(fd);
  if (!is_set) return 0;
  // As in the kernel, no signal cuts it short.
  for (double end = now_ms() + milliseconds; now_ms() < end;) usleep(1000);
  return code ? fail(code) : 0;
}

static int transfer(int fd, const unsigned char *bytes, size_t count) {
  struct device *device = &devices[fd];
  double began = now_ms();
  if (suffer_fault(device->bus)) return -1;
  if (count > (size_t)(device->max_write ? device->max_write : LONGEST_WRITE)) return fail(EOPNOTSUPP);
  if (!read_chip(device->bus, device->address, "", 0, NULL)) {
    log_transfer(fd, began, 'f', bytes, 0);
    return fail(EREMOTEIO);
  }
  int is_due = device->fail_every && ++write_counts[device->bus % BUSES] % device->fail_every == 0;
  if (is_due || (device->noise > 0 && rand_r(&noise_seed) < device->noise * RAND_MAX)) {
    log_transfer(fd, began, 'f', bytes, count / 2);
    return fail(EIO);
  }
  if (count == 2 && bytes[0] == WRITE_LOCK) device->write_lock = bytes[1];
  if (count == 2 && bytes[0] == COMMAND) device->write_lock = 0;
  log_transfer(fd, began, 'w', bytes, count);
  if (device->speed) block_until(began + (9.0 * (count + 1) + 2) * 1e3 / device->speed + device->gap / 1e3);
  return 0;
}

ssize_t pwrite64(int fd, const void *bytes, size_t count, off64_t offset) {
  struct device *device = device_of(fd);
  if (!device) return ((typeof(&pwrite64))dlsym(RTLD_NEXT, "pwrite64"))(fd, bytes, count, offset);
  if (!(device->abilities & I2C_FUNC_I2C)) return fail(EOPNOTSUPP);
  return transfer(fd, bytes, count) < 0 ? -1 : (ssize_t)count;
}

static int smbus(int fd, struct i2c_smbus_ioctl_data *call) {
  struct device *device = &devices[fd];
  unsigned char bytes[1 + I2C_SMBUS_BLOCK_MAX] = {call->command};
  if (call->read_write == I2C_SMBUS_READ) {
    if (suffer_fault(device->bus)) return -1;
    if (read_chip(device->bus, device->address, ".mute", 0, NULL)) return fail(EREMOTEIO);
    if (!read_chip(device->bus, device->address, "", call->command, &call->data->byte)) return fail(EREMOTEIO);
    if (call->command == WRITE_LOCK && !read_chip(device->bus, device->address, ".rom", 0, NULL))
      call->data->byte = device->write_lock;
    log_transfer(fd, now_ms(), 'r', bytes, 1);
    return 0;
  }
  size_t count = call->size == I2C_SMBUS_BYTE ? 0 : call->size == I2C_SMBUS_BYTE_DATA ? 1 : call->data->block[0];
  if (call->size == I2C_SMBUS_BYTE_DATA) bytes[1] = call->data->byte;
  else if (count > 0 && !(device->abilities & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)) return fail(EOPNOTSUPP);
  else if (count > 0) memcpy(bytes + 1, call->data->block + 1, count);
  return transfer(fd, bytes, 1 + count);
}

int ioctl(int fd, unsigned long request, ...) {
  va_list arguments;
  va_start(arguments, request);
  void *argument = va_arg(arguments, void *);
  va_end(arguments);

  struct device *device = device_of(fd);
  if (device && request == I2C_SMBUS) return smbus(fd, argument);
  if (device && request == I2C_FUNCS) *(unsigned long *)argument = device->abilities;
  else if (device && request == I2C_SLAVE) {
    if (read_chip(device->bus, (long)argument, ".busy", 0, NULL)) return fail(EBUSY);
    device->address = (long)argument;
  } else return syscall(SYS_ioctl, fd, request, argument);
  return 0;
}
