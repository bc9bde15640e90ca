/* What public firmware for the LC75853 does: nine address clocks, empty CE pulses, blocks out of order, and a
 * restart by a jump to address 0. Each start lights the next dot. */
#include "bus.h"

static uint8_t starts __attribute__((section(".noinit")));
static char first_block[7] = {1}; /* Initialised data, beside a section that misleads simavr's own loader */
const char simavr_settings[] __attribute__((section(".mmcu"), used)) = "\x0c\x08out.vcd";

int main(void) {
  DDRD = CE | CL | DI;
  first_block[0] = (char)(first_block[0] << starts);
  set(CE, 1);
  set(CE, 0);
  transfer(0x42, "\0\0\0\0\0\0\x40", 7);
  clock_out(1, 1);
  transfer(0x42, first_block, 7);
  set(CE, 1);
  set(CE, 0);
  transfer(0x42, "\0\0\0\0\0\0\x80", 7);
  if (++starts < 3) __asm__ volatile("ldi r30, 0 \n ldi r31, 0 \n ijmp");
  return 0;
}
