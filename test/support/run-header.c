/* Plays the animation NAME of animation.h, and prints each write with its time.
   Arguments: the counter's first value, the ms to play, the least ms between ticks, and the write that fails. */
#include <stdio.h>
#include <stdlib.h>

#include "animation.h"

static unsigned long elapsed, writes, failing;

static int send(void *context, uint8_t address, const uint8_t *bytes, size_t length) {
  size_t index;
  if (context != &writes || ++writes == failing) return 1;
  printf("%lu %u ", elapsed, address);
  for (index = 0; index < length; index++) printf("%02x", bytes[index]);
  printf("\n");
  return 0;
}

int main(int count, char **arguments) {
  ledloom_player player;
  unsigned long first, last, least;
  if (count != 5) return 2;
  first = strtoul(arguments[1], NULL, 10);
  last = strtoul(arguments[2], NULL, 10);
  least = strtoul(arguments[3], NULL, 10);
  failing = strtoul(arguments[4], NULL, 10);
  ledloom_start(&player, &NAME, send, &writes);
  while (elapsed <= last) {
    uint32_t wait = ledloom_tick(&player, (uint32_t)(first + elapsed));
    if (wait == LEDLOOM_DONE) return printf("%lu done\n", elapsed) < 0;
    elapsed += wait > least ? wait : least;
  }
  return 0;
}
