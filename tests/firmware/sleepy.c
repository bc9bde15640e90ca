/* Clocks one bit to an LC75812 with no set-up time for DI, and then sleeps for ever. */
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay.h>

static void clock_out(uint8_t byte) {
  for (uint8_t bit = 0; bit < 8; ++bit, byte >>= 1) {
    PORTD = byte & 1 ? _BV(PD5) : 0;
    _delay_us(1);
    PORTD |= _BV(PD6);
    _delay_us(1);
  }
  PORTD = 0;
  _delay_us(1);
}

__attribute__((noinline)) static void hasty_clock(void) {
  __asm__ volatile("sbi %0, 5\n sbi %0, 6" : : "I"(_SFR_IO_ADDR(PORTD)));
  _delay_us(1);
}

int main(void) {
  DDRD = _BV(PD7) | _BV(PD6) | _BV(PD5);
  _delay_us(1);
  clock_out(0x42);
  PORTD = _BV(PD7);
  _delay_us(1);
  hasty_clock();
  PORTD = _BV(PD6);
  set_sleep_mode(SLEEP_MODE_PWR_DOWN);
  for (;;) sleep_mode();
}
