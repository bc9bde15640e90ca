/* Linked into every firmware module. */
#include "firmware_link.h"

#include <stdio.h>

const ccbsim_simulator_calls* ccbsim_simulator_1;

static unsigned blocks_since_a_call;

static const ccbsim_simulator_calls* simulator(void) {
  blocks_since_a_call = 0;
  return ccbsim_simulator_1;
}

/* The compiler calls this in each basic block of the firmware. Code is free until it runs long without a call
 * to the simulator; then it takes time, so that even `while (!flag) {}` lets the chip and the interrupt go
 * on. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the compiler's name */
void __sanitizer_cov_trace_pc(void) {
  enum { free_blocks = 1000, nanoseconds_per_block = 50 };
  if (++blocks_since_a_call >= free_blocks && ccbsim_simulator_1) {
    ccbsim_delay_ns(free_blocks * nanoseconds_per_block);
  }
}

/* Stands in for libgcov; see add_firmware.cmake. */
void ccbsim_ignore_counters(void) {}

void ccbsim_pin_write(ccbsim_pin pin, int level) { simulator()->drive(pin, level != 0); }

void ccbsim_pin_release(ccbsim_pin pin) { simulator()->drive(pin, -1); }

int ccbsim_pin_read(ccbsim_pin pin) { return simulator()->read(pin); }

void ccbsim_gpio_write(const char* pin, int level) { simulator()->drive_gpio(pin, level != 0); }

void ccbsim_gpio_input(const char* pin, int pull_up) { simulator()->drive_gpio(pin, pull_up ? -2 : -1); }

int ccbsim_gpio_read(const char* pin) { return simulator()->read_gpio(pin, 0); }

int ccbsim_gpio_millivolts(const char* pin) { return simulator()->read_gpio(pin, 1); }

int ccbsim_uart_read(void) { return simulator()->uart_read(); }

uint64_t ccbsim_time_ns(void) { return simulator()->time_ns(); }

void ccbsim_delay_ns(uint64_t nanoseconds) {
  if (nanoseconds != 0) simulator()->delay_ns(nanoseconds);
}

void ccbsim_delay_us(uint64_t microseconds) {
  ccbsim_delay_ns(microseconds < UINT64_MAX / 1000 ? microseconds * 1000 : UINT64_MAX);
}

/* The rest may take no time, so they must not excuse a loop that calls nothing else. */
void ccbsim_on_do_fall(void (*handler)(void)) { ccbsim_simulator_1->on_do_fall(handler); }

void ccbsim_on_gpio_change(const char* pin, void (*handler)(void)) {
  ccbsim_simulator_1->on_gpio_change(pin, handler);
}

void ccbsim_on_uart_byte(void (*handler)(void)) { ccbsim_simulator_1->on_uart_byte(handler); }

void ccbsim_uart_set_baud(uint32_t baud) { ccbsim_simulator_1->uart_set_baud(baud); }

void ccbsim_enable_interrupts(int enabled) { ccbsim_simulator_1->enable_interrupts(enabled); }

void ccbsim_uart_write(const char* text) { ccbsim_simulator_1->uart_write(text); }

void ccbsim_wait_for_interrupt(void) { ccbsim_simulator_1->wait_for_interrupt(); }

/* The linker sends these calls of the C library here; see add_firmware.cmake. They would end the simulator
 * too. */
/* NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's names */
void __wrap_exit(int status) {
  char cause[32];
  snprintf(cause, sizeof cause, "called exit(%d)", status);
  simulator()->stop(cause);
}

void __wrap__exit(int status) { __wrap_exit(status); }
void __wrap__Exit(int status) { __wrap_exit(status); }
void __wrap_quick_exit(int status) { __wrap_exit(status); }
void __wrap_abort(void) { simulator()->stop("called abort()"); }

void __wrap___assert_fail(const char* condition, const char* file, unsigned line, const char* function) {
  char cause[1024];
  snprintf(cause, sizeof cause, "failed the assertion `%s` in %s, %s:%u,", condition, function, file, line);
  simulator()->stop(cause);
}
/* NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming) */
