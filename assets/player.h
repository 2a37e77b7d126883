#ifndef LEDLOOM_PLAYER
#define LEDLOOM_PLAYER 1

#include <stddef.h>
#include <stdint.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#define LEDLOOM_FLASH PROGMEM
#define LEDLOOM_READ(at) pgm_read_byte(at)
#else
#define LEDLOOM_FLASH
#define LEDLOOM_READ(at) (*(at))
#endif

#ifdef __GNUC__
#define LEDLOOM_UNUSED __attribute__((unused))
#else
#define LEDLOOM_UNUSED
#endif

/* The bytes of stack that ledloom_tick takes for a write. Define it lower if all animations allow. */
#ifndef LEDLOOM_MAX_WRITE
#define LEDLOOM_MAX_WRITE 200
#endif

/* What ledloom_tick gives once there is nothing more to send. */
#define LEDLOOM_DONE ((uint32_t)0xffffffffUL)
#define LEDLOOM_RETRY_MS 50

/* Any other step is the length of a write, with its bytes behind it. */
enum {
  LEDLOOM_END = 0,
  LEDLOOM_FILL = 251,      /* length, first byte, every other byte */
  LEDLOOM_ADDRESS = 252,   /* the chip that the next writes go to */
  LEDLOOM_WAIT = 253,      /* ms */
  LEDLOOM_LONG_WAIT = 254, /* ms, low byte first */
  LEDLOOM_LOOP = 255       /* the 256ths of a ms that a pass has beyond its whole ones */
};

/* Writes to a chip, from START to STOP, and gives 0 if that went out. The address has 7 bits. */
typedef int (*ledloom_send)(void *context, uint8_t address, const uint8_t *bytes, size_t length);

typedef struct {
  const uint8_t *start; /* sets the chips up, from any state */
  const uint8_t *loop;  /* one pass, which counts on nothing that the pass before has left */
  uint32_t pass_ms;
  uint16_t passes;      /* 0 for no end */
} ledloom_animation;

typedef struct {
  const ledloom_animation *animation;
  ledloom_send send;
  void *context;
  const uint8_t *at;
  uint32_t due;
  uint16_t passes_left;
  uint8_t address, fraction, has_clock;
} ledloom_player;

/* Sends nothing. The animation's time begins with the first tick. */
static LEDLOOM_UNUSED void ledloom_start(ledloom_player *player, const ledloom_animation *animation,
                                         ledloom_send send, void *context) {
  player->animation = animation;
  player->send = send;
  player->context = context;
  player->at = animation->start;
  player->passes_left = animation->passes;
  player->address = player->fraction = player->has_clock = 0;
  player->due = 0;
}

/* Sends all that is due, and gives the ms until more is, or LEDLOOM_DONE. It never waits. */
static LEDLOOM_UNUSED uint32_t ledloom_tick(ledloom_player *player, uint32_t now_ms) {
  const ledloom_animation *animation = player->animation;
  uint8_t bytes[LEDLOOM_MAX_WRITE];
  if (!player->has_clock) player->due = now_ms;
  player->has_clock = 1;
  for (;;) {
    const uint8_t *at = player->at;
    uint8_t step = LEDLOOM_READ(at++), length, index;
    /* The difference stays right when the counter wraps. */
    uint32_t late = now_ms - player->due;
    if (late >> 31) return player->due - now_ms;
    if (step == LEDLOOM_END) {
      player->has_clock = 0;
      return LEDLOOM_DONE;
    }
    length = step < LEDLOOM_FILL ? step : LEDLOOM_READ(at++);
    if (step == LEDLOOM_ADDRESS) player->address = length;
    else if (step == LEDLOOM_WAIT) player->due += length;
    else if (step == LEDLOOM_LONG_WAIT) player->due += length | (uint32_t)LEDLOOM_READ(at++) << 8;
    else if (step == LEDLOOM_LOOP) {
      uint32_t skip = animation->pass_ms;
      if (!animation->passes) {
        /* Whole passes that are over are left out, with no division. */
        while (skip <= late >> 1) skip <<= 1;
        for (; skip >= animation->pass_ms; skip >>= 1)
          if (skip <= late) late -= skip, player->due += skip;
      }
      player->fraction = (uint8_t)(player->fraction + length);
      if (player->fraction < length) player->due++;
      if (!animation->passes || --player->passes_left) at = animation->loop;
    } else {
      for (index = 0; index < length; index++)
        bytes[index] = step == LEDLOOM_FILL && index > 1 ? bytes[1] : LEDLOOM_READ(at++);
      if (player->send(player->context, player->address, bytes, length)) {
        /* The chip may have reset, so all begins again. */
        ledloom_start(player, animation, player->send, player->context);
        player->due = now_ms + LEDLOOM_RETRY_MS;
        player->has_clock = 1;
        return LEDLOOM_RETRY_MS;
      }
    }
    player->at = at;
  }
}

#elif LEDLOOM_PLAYER != 1
#error "These animations were exported by different versions of ledloom. Export them all again."
#endif
