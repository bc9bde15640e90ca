/* A bit-banged bus on port D for the test firmware: CE on PD7, CL on PD6, DI on PD5. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay.h>

enum { CE = _BV(PD7), CL = _BV(PD6), DI = _BV(PD5) };

static inline void set(uint8_t pins, uint8_t high) {
  PORTD = high ? PORTD | pins : PORTD & ~pins;
  _delay_us(1);
}

static inline void clock_out(uint16_t bits, uint8_t count) {
  for (; count > 0; --count, bits >>= 1) {
    set(DI, bits & 1);
    set(CL, 1);
    set(CL, 0);
  }
}

static inline void transfer(uint8_t address, const char* bytes, uint8_t count) {
  clock_out(address, 8);
  set(CE, 1);
  while (count-- > 0) clock_out((uint8_t)*bytes++, 8);
  set(CE, 0);
  _delay_us(200);
}

/* Returns 40 bits of `pin` on port D, the first in bit 0. With `release`, DI floats while the chip sends. */
static inline uint64_t read_keys(uint8_t pin, uint8_t release) {
  uint64_t bits = 0;
  clock_out(0x43, 8);
  if (release) DDRD &= (uint8_t)~DI;
  set(CE, 1);
  for (uint8_t i = 0; i < 40; ++i) {
    _delay_us(1);
    if (PIND & pin) bits |= 1ULL << i;
    set(CL, 1);
    set(CL, 0);
  }
  set(CE, 0);
  return bits;
}

static inline void scan_all_keys(void) {
  DDRD = CE | CL | DI;
  transfer(0x42, "\x80", 1);
  transfer(0x42, "\x00\x00\x00\xE0\x0F\x90", 6);
}

#ifdef UDR0
static inline void put(char byte) {
  UCSR0B = _BV(TXEN0);
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = byte;
}
#endif
