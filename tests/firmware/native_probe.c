/* Native firmware that reports on itself through the UART. */
#include <stdio.h>

#include "ccbsim/firmware.h"

static int starts;
static volatile int requests;

static void say(const char* what, unsigned long long number) {
  char line[64];
  snprintf(line, sizeof line, "%s %llu\n", what, number);
  ccbsim_uart_write(line);
}

static void clock_out(unsigned byte) {
  for (int bit = 0; bit < 8; ++bit) {
    ccbsim_pin_write(CCBSIM_DI, (int)(byte >> bit & 1));
    ccbsim_pin_write(CCBSIM_CL, 1);
    ccbsim_pin_write(CCBSIM_CL, 0);
  }
}

/* The C library has a send() too. */
void send(unsigned first, unsigned second) {
  clock_out(0x42);
  ccbsim_pin_write(CCBSIM_CE, 1);
  clock_out(first);
  clock_out(second);
  ccbsim_pin_write(CCBSIM_CE, 0);
}

static void on_request(void) { ++requests; }

int main(void) {
  say("start", (unsigned)++starts);
  ccbsim_pin_write(CCBSIM_CE, 0);
  ccbsim_delay_us(7);
  say("time", ccbsim_time_ns());
  send(0x3F, 0x90);

  while (ccbsim_pin_read(CCBSIM_DO)) {
  }
  say("polled", ccbsim_time_ns() / 1000000);

  ccbsim_on_do_fall(on_request);
  ccbsim_enable_interrupts(0);
  send(0x3F, 0x90); /* DO rises for the write, and falls again */
  ccbsim_delay_us(10);
  say("masked", (unsigned)requests);
  ccbsim_enable_interrupts(1);
  say("unmasked", (unsigned)requests);

  ccbsim_pin_write(CCBSIM_INH, 0);
  ccbsim_pin_write(CCBSIM_INH, 1);
  while (requests < 2) {
  }
  say("spun", ccbsim_time_ns() / 1000000);
  for (;;) {
  }
}
