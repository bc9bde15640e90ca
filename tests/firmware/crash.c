/* Sends one instruction, says so, and then runs the assembly code CRASH. */
#include "bus.h"

int main(void) {
  DDRD = CE | CL | DI;
  transfer(0x42, "\x80", 1);
  put('\xFF');
  put('\x1B');
  __asm__ volatile(CRASH);
  for (;;) {
  }
}
