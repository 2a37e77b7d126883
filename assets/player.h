/* A header of another version tests one of these two, and stops with an error. */
#ifndef LEDLOOM_PLAYER
#define LEDLOOM_PLAYER 3
#define LEDLOOM_REVISION 3

#include <stddef.h>
#include <stdint.h>

/* ---- What depends on the compiler and the processor ---- */

#ifdef __AVR__
#include <avr/pgmspace.h>
/* A pointer reaches only the first 64 kB of flash. This does not apply to flash macros of your own. */
#if FLASHEND > 0xffff && !defined(LEDLOOM_READ)
#define LEDLOOM_FAR
#endif
#ifndef LEDLOOM_READ
#define LEDLOOM_READ_FOUR(at) pgm_read_dword(at)
#endif
#endif

/* Where the steps are stored, and how one byte of them is read. */
#ifndef LEDLOOM_FLASH
#ifdef __AVR__
#define LEDLOOM_FLASH PROGMEM
#else
#define LEDLOOM_FLASH
#endif
#endif
#ifndef LEDLOOM_READ
#ifdef __AVR__
#define LEDLOOM_READ(at) pgm_read_byte(at)
#else
#define LEDLOOM_READ(at) (*(at))
#endif
#endif

#ifdef LEDLOOM_FAR
/* Steps are then stored behind the code, and an animation's `first` leads to a function that finds them. */
typedef __uint24 ledloom_place;
typedef ledloom_place (*const ledloom_locator)(uint8_t of_set_up);
#define LEDLOOM_BYTE(at) pgm_read_byte_far(at)
#undef LEDLOOM_READ_FOUR
#define LEDLOOM_READ_FOUR(at) pgm_read_dword_far(at)
#else
typedef const uint8_t *ledloom_place;
#define LEDLOOM_BYTE(at) LEDLOOM_READ(at)
#endif

#ifdef __GNUC__
#define LEDLOOM_UNUSED __attribute__((unused))
#define LEDLOOM_NOINLINE __attribute__((noinline))
#else
#define LEDLOOM_UNUSED
#define LEDLOOM_NOINLINE
#endif

/* On an 8051, a function that is called through a pointer has to take its arguments on the stack. */
#ifdef __SDCC_mcs51
#define LEDLOOM_REENTRANT __reentrant
#else
#define LEDLOOM_REENTRANT
#endif

/* The longest write. If you define it, the buffer on the stack has that fixed size. */
#ifndef LEDLOOM_MAX_WRITE
#ifdef __SDCC
#define LEDLOOM_MAX_WRITE LEDLOOM_FIRST_LONGEST_WRITE
#else
#define LEDLOOM_MAX_WRITE 200
#endif
#ifdef __GNUC__
#define LEDLOOM_BUFFER(name, length) uint8_t *name = (uint8_t *)__builtin_alloca(length)
#endif
#endif
#ifndef LEDLOOM_BUFFER
#define LEDLOOM_BUFFER(name, length) uint8_t name[LEDLOOM_MAX_WRITE]
#endif

/* A tick that is catching up begins no further frame once it has sent this many bytes: from 1 to 32767. */
#ifndef LEDLOOM_TICK_BYTES
#define LEDLOOM_TICK_BYTES 1024
#endif

/* ---- What a program uses ---- */

/* What ledloom_tick gives once there is nothing more to send. */
#define LEDLOOM_DONE ((uint32_t)0xffffffffUL)
#define LEDLOOM_RETRY_MS 50

/* Writes to a chip, from START to STOP, and gives 0 if that went out. The address has 7 bits. */
typedef int (*ledloom_send)(void *context, uint8_t address, const uint8_t *bytes,
                            size_t length) LEDLOOM_REENTRANT;

typedef struct {
  const uint8_t *set_up; /* shuts the chips down, from any state */
  const uint8_t *first;  /* the first clip */
  uint16_t passes;       /* 0 for no end */
} ledloom_animation;

/* ---- The stored format ----
   An animation is its dimming steps, rules, links and clips, one more LEDLOOM_END, and the set-up. The set-up
   shuts the chips down, from any state. A clip is what one combination of values shows. Its first frame counts on
   nothing that the chips hold. Nor does its join: the frame with which it takes over for a new number. */

/* A step of 1 to 200 is the length of a write, with its bytes behind it. Numbers have their low byte first. */
enum {
  LEDLOOM_END = 0,
  LEDLOOM_JOIN = 239, /* a clip that waits for its turn takes over here, as it does at LEDLOOM_END */
  LEDLOOM_PASS = 240, /* ms (4 bytes) of the pass that begins here */
  LEDLOOM_LOAD = 241, /* a setting, which is added to the last byte of the next write */
  /* A dim picture has a gain: its current is that many times lower, and its duties higher. Below full brightness
     the current has no range to spare for that, so the player leaves the gain out, and scales the duties back. */
  LEDLOOM_GAIN = 242,         /* that of the whole frame that begins here, rounded up; 0 for none */
  LEDLOOM_IF_GAIN = 243,      /* another setting, if the gain is used */
  LEDLOOM_IF_LESS_GAIN = 244, /* another setting, if the chips still hold the duties of a higher gain */
  LEDLOOM_SCALE = 245,        /* if the gain is left out: the 256ths of its duties that the next write sends */
  LEDLOOM_KEEP = 246,         /* a slot of `kept`, to remember the setting in */
  LEDLOOM_RECALL = 247,       /* a slot to take the setting from */
  LEDLOOM_DIM = 248,       /* scales the setting by the brightness; if then below this operand, adds TM2623's VGD bit */
  LEDLOOM_REPLAY = 249,    /* one more than the count of earlier steps to do again, how far back they are (2 bytes) */
  LEDLOOM_BITS = 250,      /* length, first byte, a level, and for each other byte a bit: that level, or 0 */
  LEDLOOM_FILL = 251,      /* length, first byte, every other byte */
  LEDLOOM_ADDRESS = 252,   /* the chip that the next writes go to */
  LEDLOOM_WAIT = 253,      /* ms */
  LEDLOOM_LONG_WAIT = 254, /* ms (2 bytes) */
  LEDLOOM_LOOP = 255       /* the 256ths of a ms that a pass has beyond its whole ones */
};

/* A link is an offset from the first clip (3 bytes), and a tag. Here is how far before that clip each link is. */
enum {
  LEDLOOM_TO_RULES = 4,   /* backwards */
  LEDLOOM_TO_DIMMING = 8, /* backwards, to steps that write only the currents; the tag is their count */
  LEDLOOM_TO_CLIP = 12,   /* plus the choice; the tags of two choices differ if their cases do */
  LEDLOOM_TO_JOIN = 16    /* plus the choice */
};

/* A rule is a value, a number (4 bytes), and the bits of the choice to keep (2) and to set (2) from that number up.
   The value 0 ends the rules. */
enum { LEDLOOM_RULE_SIZE = 9, LEDLOOM_VGD = 0x20 };

/* ---- Playing ---- */

typedef struct {
  ledloom_send send;
  void *context;
  ledloom_place first;  /* the first clip; 0 once it is stopped */
  ledloom_place set_up, at, loop;
  ledloom_place resume; /* where to go on after a replay */
  ledloom_place clip;   /* the one for the values as they are now, or 0 */
  ledloom_place join;   /* what waits for its turn, or 0 */
  uint32_t due;
  uint16_t passes, passes_left; /* 0 for no end */
  uint16_t sent;                /* bytes, in this tick */
  uint16_t choice;              /* a bit field for each value; 0 for the scene's first values */
  uint8_t has_clock, address, fraction, replays, setting, brightness, tag;
  uint8_t gain, has_less_gain, scale;
  uint8_t kept[16];     /* the chips' pages or dimming, for a change of brightness in mid-clip */
} ledloom_player;

static uint32_t ledloom_number(ledloom_place at) LEDLOOM_REENTRANT {
#ifdef LEDLOOM_READ_FOUR
  return LEDLOOM_READ_FOUR(at);
#else
  uint32_t number = 0;
  uint8_t index = 4;
  while (index--) number = number << 8 | (uint8_t)LEDLOOM_BYTE(at + index);
  return number;
#endif
}

/* Unpacks and sends a plain write, a fill or bits. Gives 0 if that went out. */
static LEDLOOM_NOINLINE int ledloom_write(ledloom_player *player, uint8_t step, uint8_t length) LEDLOOM_REENTRANT {
  LEDLOOM_BUFFER(bytes, length);
  ledloom_place at = player->at;
  uint8_t *to = bytes, index = 0, level = 0, bits = 0, byte = LEDLOOM_BYTE(at);
  at++;
  while (++index != length) {
    *to++ = byte;
    if (index == 1 || step < LEDLOOM_BITS) {
      level = LEDLOOM_BYTE(at), at++;
      if (player->scale) level = (uint8_t)((uint16_t)(level * (unsigned)player->scale + 128) >> 8);
    }
    byte = level;
    if (step == LEDLOOM_BITS) {
      if ((index & 7) == 1) bits = LEDLOOM_BYTE(at), at++;
      if (!(bits & 1)) byte = 0;
      bits >>= 1;
    }
  }
  *to = byte | player->setting;
  player->at = at;
  player->setting = player->scale = 0;
  return player->send(player->context, player->address, bytes, length);
}

/* Goes back to the set-up, which the clip follows. The values and the brightness stay. */
static LEDLOOM_NOINLINE void ledloom_rewind(ledloom_player *player) LEDLOOM_REENTRANT {
  player->at = player->set_up;
  player->join = player->clip;
  player->passes_left = player->passes;
  player->replays = player->setting = player->scale = player->fraction = 0;
}

/* Begins with the scene's first values, at full brightness. Sends nothing: time begins with the first tick. */
static LEDLOOM_UNUSED void ledloom_start(ledloom_player *player, const ledloom_animation *animation,
                                         ledloom_send send, void *context) LEDLOOM_REENTRANT {
#ifdef LEDLOOM_FAR
  ledloom_locator *locate = (ledloom_locator *)(const void *)animation->first;
  player->set_up = (*locate)(1);
  player->first = player->clip = (*locate)(0);
#else
  player->set_up = animation->set_up;
  player->first = player->clip = animation->first;
#endif
  player->send = send;
  player->context = context;
  player->passes = animation->passes;
  player->choice = 0;
  player->has_clock = player->tag = player->gain = 0;
  player->brightness = 255;
  ledloom_rewind(player);
}

/* Does the steps of one frame, and gives the ms from when that was due until the next is. */
static uint32_t ledloom_play_frame(ledloom_player *player, uint32_t late) LEDLOOM_REENTRANT {
  uint8_t step, operand;
  do {
    ledloom_place at = player->at;
    step = operand = LEDLOOM_BYTE(at);
    at++;
    if (step >= LEDLOOM_LOAD) operand = LEDLOOM_BYTE(at), at++;

    /* The steps that jump. */
    if (step == LEDLOOM_END || step == LEDLOOM_JOIN) {
      if (player->join) at = player->join;
      else if (step == LEDLOOM_END) {
        player->has_clock = 0;
        return late; /* Nothing is owed to a clip that has ended. */
      }
      player->at = at;
      player->join = 0;
      continue;
    }
    if (step == LEDLOOM_LOOP) {
      uint32_t skip = ledloom_number(player->loop - 4); /* the ms of a pass */
      if (!player->passes_left && late >= skip) {
        /* Passes that are over are left out, a power of two at a time, which needs no division. */
        while (skip << 1 <= late) skip <<= 1;
        return skip;
      }
      if (!player->passes_left || --player->passes_left) at = player->loop;
      player->fraction = (uint8_t)(player->fraction + operand);
      operand = player->fraction < operand;
    }
    player->at = at;

    if (step == LEDLOOM_PASS) player->loop = player->at = at + 4;
    else if (step == LEDLOOM_LONG_WAIT) {
      player->at = at + 1;
      return (uint16_t)(operand | (unsigned)LEDLOOM_BYTE(at) << 8);
    } else if (step == LEDLOOM_ADDRESS) player->address = operand;
    else if (step == LEDLOOM_LOAD) player->setting = operand;
    else if (step == LEDLOOM_GAIN) {
      if (player->brightness != 255) operand = 0;
      player->has_less_gain = operand < player->gain;
      player->gain = operand;
    } else if (step == LEDLOOM_IF_GAIN) {
      if (player->gain) player->setting = operand;
    } else if (step == LEDLOOM_IF_LESS_GAIN) {
      if (player->has_less_gain) player->setting = operand;
    } else if (step == LEDLOOM_SCALE) {
      if (!player->gain) player->scale = operand;
    } else if (step == LEDLOOM_KEEP) player->kept[operand] = player->setting;
    else if (step == LEDLOOM_RECALL) player->setting = player->kept[operand];
    else if (step == LEDLOOM_DIM) {
      uint8_t current = (uint8_t)((uint16_t)(player->setting * (unsigned)player->brightness + player->setting) >> 8);
      player->setting = current < operand ? current | LEDLOOM_VGD : current;
    } else if (step == LEDLOOM_REPLAY) {
      player->replays = operand;
      player->resume = at + 2;
      player->at = at - (uint16_t)ledloom_number(at);
    } else if (step < LEDLOOM_WAIT) {
      player->sent = (uint16_t)(player->sent + operand);
      if (operand > LEDLOOM_MAX_WRITE || ledloom_write(player, step, operand)) {
        /* The chip may have reset, so all begins again. */
        ledloom_rewind(player);
        return late + LEDLOOM_RETRY_MS;
      }
    }
    if (player->replays && !--player->replays) player->at = player->resume;
  } while (step < LEDLOOM_WAIT);
  return operand;
}

/* Sends what is due, and gives the ms until more is: 0 if it is still behind, or LEDLOOM_DONE. It never waits. */
static LEDLOOM_UNUSED uint32_t ledloom_tick(ledloom_player *player, uint32_t now_ms) LEDLOOM_REENTRANT {
  if (!player->has_clock) player->due = now_ms;
  player->has_clock = 1;
  player->sent = 0;
  do {
    /* The difference stays right when the counter wraps. A new brightness is a replay, and does not wait. */
    uint32_t late = now_ms - player->due, wait;
    if (late >> 31 && !player->replays) return player->due - now_ms;
    if (player->sent >= LEDLOOM_TICK_BYTES) return 0;
    wait = ledloom_play_frame(player, late);
    player->due += wait;
  } while (player->has_clock);
  return LEDLOOM_DONE;
}

/* ---- Reacting. These send nothing: the next tick does. ---- */

static LEDLOOM_NOINLINE uint32_t ledloom_link(ledloom_player *player, uint16_t distance) LEDLOOM_REENTRANT {
  return ledloom_number(player->first - distance);
}

#define LEDLOOM_TARGET(player, link) ((player)->first + ((link) & 0xffffffUL))
/* Otherwise it is stopped, or the next tick starts a clip anyway. */
#define LEDLOOM_IS_IN_CLIP(player) ((player)->first && (player)->at + 1 < (player)->set_up)

/* Sends a still again, for a chip that may have lost power. A loop does that by itself, with each pass. */
static LEDLOOM_UNUSED void ledloom_refresh(ledloom_player *player) LEDLOOM_REENTRANT {
  if (LEDLOOM_IS_IN_CLIP(player))
    player->join = LEDLOOM_TARGET(player, ledloom_link(player, LEDLOOM_TO_JOIN + player->choice));
}

/* A new case starts at the next tick. So does a new number on a still; in a loop it waits for the end of the pass. */
static LEDLOOM_UNUSED void ledloom_set(ledloom_player *player, uint8_t value, int32_t number) LEDLOOM_REENTRANT {
  ledloom_place rule, clip;
  uint32_t link;
  uint8_t old_tag = player->tag;
  if (!player->first) return;
  rule = player->first - (uint16_t)ledloom_link(player, LEDLOOM_TO_RULES);
  for (; LEDLOOM_BYTE(rule); rule += LEDLOOM_RULE_SIZE) {
    if (LEDLOOM_BYTE(rule) == value && number >= (int32_t)ledloom_number(rule + 1)) {
      uint32_t bits = ledloom_number(rule + 5);
      player->choice = (uint16_t)((player->choice & bits) | bits >> 16);
    }
  }
  link = ledloom_link(player, LEDLOOM_TO_CLIP + player->choice);
  clip = LEDLOOM_TARGET(player, link);
  player->tag = (uint8_t)(link >> 24);
  if (clip == player->clip) return;
  player->join = player->clip = clip;
  if (player->tag == old_tag) ledloom_refresh(player);
  else if (player->at != player->set_up) {
    /* To the LEDLOOM_END before the set-up, where the clip takes over. */
    player->at = player->set_up - 1;
    player->replays = player->has_clock = 0;
  }
}

/* Goes dark, into the chips' low-power state, until the next ledloom_start. */
static LEDLOOM_UNUSED void ledloom_stop(ledloom_player *player) LEDLOOM_REENTRANT {
  if (!player->first) return;
  player->first = player->clip = 0;
  player->has_clock = 0;
  ledloom_rewind(player);
}

/* This is ledloom_brightness. It scales the chips' current registers; 255 is the current of the export. */
static LEDLOOM_UNUSED void ledloom_dim(ledloom_player *player, uint8_t brightness) LEDLOOM_REENTRANT {
  uint32_t link;
  if (brightness == player->brightness) return;
  player->brightness = brightness;
  /* Duties with a gain must not meet the usual current, so they wait for a whole frame. */
  if (player->gain) ledloom_refresh(player);
  if (player->gain || !LEDLOOM_IS_IN_CLIP(player) || player->replays) return;
  link = ledloom_link(player, LEDLOOM_TO_DIMMING);
  player->resume = player->at;
  player->replays = (uint8_t)(link >> 24);
  player->at = player->first - (uint16_t)link;
}

/* An animation whose chips can be dimmed defines this anew. */
#define ledloom_brightness(player, brightness) \
  ledloom_brightness_needs_up_to_16_chips_that_all_have_a_current_or_dimming_register

#elif LEDLOOM_PLAYER != 3
#error "These animations were exported by different versions of ledloom. Export them all again."
#endif
