// Plays an exported animation through Arduino's Wire library. Make the header beside this file first:
//
//   ledloom export assets/cat.gif --max-write 32 -o examples/arduino/cat.h
//
// Checked by compiling and linking it with avr-g++ for an ATmega328P, against stand-ins for Arduino.h and Wire.h.
// It has not been through the Arduino IDE, and has not run on a board.

#include <Wire.h>

#define LEDLOOM_MAX_WRITE 32
#include "cat.h"

static ledloom_player player;

static int send(void *, uint8_t address, const uint8_t *bytes, size_t length) {
  Wire.beginTransmission(address);
  Wire.write(bytes, length);
  return Wire.endTransmission();
}

void setup() {
  Wire.begin();
  Wire.setClock(400000);
  ledloom_start(&player, &cat, send, NULL);
}

void loop() {
  // It gives the ms until the next frame, which a sketch that saves power could sleep for.
  ledloom_tick(&player, millis());
}
