/* Moves CE at known cycles: SBI and CBI take two, and NOP and OUT one. */
#include <avr/io.h>

int main(void) {
  DDRD = _BV(PD7) | _BV(PD6) | _BV(PD5);
  __asm__ volatile(
      "ldi r24, 0x80 \n"
      "sbi %0, 7 \n nop \n nop \n nop \n cbi %0, 7 \n" /* High for 5 cycles */
      "out %1, r24 \n"                                 /* Low for 1: a write to PIND toggles */
      "nop \n out %1, r24 \n"                          /* High for 2 */
      :
      : "I"(_SFR_IO_ADDR(PORTD)), "I"(_SFR_IO_ADDR(PIND))
      : "r24");
  return 0;
}
