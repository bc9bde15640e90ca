/* Reads the keys over one pin for DI and DO, and releases INH on PD3 first. */
#include "bus.h"

int main(void) {
  scan_all_keys();
  DDRD = CE | CL | _BV(PD3);
  set(DI | _BV(PD3), 1); /* DI is an input with its pull-up */
  while (PIND & DI) {
  }
  set(DI, 0);
  DDRD |= DI;
  transfer(0x00, "\xEC", 1);
  put(read_keys(DI, 1) == (1 | 1 << 13) ? 'K' : '?');
  return 0;
}
