/* Writes a letter every 10 ms in increment mode, and so is usually inside it when it is reset. */
#include "bus.h"

int main(void) {
  DDRD = CE | CL | DI;
  transfer(0x42, "\x80", 1);
  transfer(0x42, "A\x00\xA1", 3);
  for (;;) {
    _delay_ms(10);
    transfer(0x42, "B", 1);
  }
}
