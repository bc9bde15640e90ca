/* Sends 35H in each SPI mode, bit order and divider, with CE high around it, and sleeps until the interrupt.
 */
#include "bus.h"

static volatile uint8_t finished;

ISR(SPI_STC_vect) { finished = 1; }

int main(void) {
  DDRB = _BV(PB2) | _BV(PB3) | _BV(PB5);
  sleep_enable();
  sei();
  for (uint8_t setting = 0; setting < 64; ++setting) {
    /* Bits 0-1 are SPR, 2 is CPHA, 3 CPOL, 4 DORD and 5 SPI2X. */
    SPCR = _BV(SPIE) | _BV(SPE) | _BV(MSTR) | (setting & 0x0F) | (setting & 0x10 ? _BV(DORD) : 0);
    SPSR = setting >> 5;
    finished = 0;
    PORTB |= _BV(PB2);
    SPDR = 0x35;
    SPDR = 0xFF; /* A collision, which must change nothing */
    if (!(SPSR & _BV(WCOL))) put('?');
    while (!finished) {
    }
    PORTB &= (uint8_t)~_BV(PB2);
  }
  put('!');
  return 0;
}
