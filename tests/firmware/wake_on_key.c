/* Sleeps until DO, on PD2 with the pull-up on, falls. The handler marks the moment by raising DI. */
#include "bus.h"

ISR(__vector_on_request) {
  PORTD |= _BV(PD2); /* A write to the port must not undo the low level */
  put(PIND & _BV(PD2) ? 'H' : 'L');
  put(read_keys(_BV(PD2), 0) == (1 | 1 << 13) ? 'K' : '?');
  set(DI, 0);
  EIFR = _BV(INTF0); /* The read moved DO too */
  PCIFR = _BV(PCIF2);
}

/* With the vector's JMP, five cycles to the edge. */
ISR(INT0_vect, ISR_NAKED) {
  __asm__ volatile("sbi %0, 5 \n jmp __vector_on_request" : : "I"(_SFR_IO_ADDR(PORTD)));
}
ISR(PCINT2_vect, ISR_ALIASOF(INT0_vect));

int main(void) {
  PORTD = _BV(PD2);
  scan_all_keys();
  set(DI, 0);
#ifdef PIN_CHANGE
  PCMSK2 = _BV(PCINT18);
  PCICR = _BV(PCIE2);
#else
  EICRA = SENSE;
  EIMSK = _BV(INT0);
#endif
  set_sleep_mode(SLEEP_MODE_PWR_DOWN);
  sleep_enable();
  sei();
  for (;;) sleep_cpu();
}
