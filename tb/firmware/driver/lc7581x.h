/* A driver for the LC75812 and LC75816 dot-matrix LCD controllers with key scan, in portable C99.
 * SPDX-License-Identifier: Apache-2.0
 *
 * Copy this file and lc7581x.c, and write the four port functions. The driver waits out each instruction for
 * the slowest oscillator that the datasheets allow. It never leaves the chip in increment mode, so the
 * microcontroller may be reset at any moment. Do not call it from an interrupt handler. */
#ifndef LC7581X_H
#define LC7581X_H

#include <stdbool.h>
#include <stdint.h>

/* ---- The port: yours to write ---- */

/* Keep 160 ns between CE's edge and any edge of CL. */
void lc7581x_port_set_ce(bool high);
/* SPI mode 0, least significant bit first, with CL low for 1.5 us at least. Returns DO as it was at each
 * rise. */
uint8_t lc7581x_port_exchange(uint8_t byte);
bool lc7581x_port_do_is_high(void);
void lc7581x_port_delay_us(uint16_t microseconds);

/* ---- The driver ---- */

typedef enum { LC75812, LC75816 } lc7581x_chip;

enum {
  LC7581X_DIGITS = 13,
  /* The character memory is a ring, of which the display shows a window. */
  LC7581X_CHARACTERS = 52,
  LC7581X_MAX_BRIGHTNESS = 64,
  /* Look at DO no more often than this, and after a read wait this long before taking the keys for released:
   * two double scans (9600T) at 150 kHz, and the read itself. */
  LC7581X_KEY_PERIOD_MS = 65
};

typedef struct {
  /* KD1 is bit 0 of the first byte. */
  uint8_t pressed[5];
  /* The chip was asleep when the key went down. */
  bool asleep;
} lc7581x_keys;

/* Call 1 ms or more after the supplies are up. Leaves 1/8 duty, a blank display that is on, and all keys
 * scanned. */
void lc7581x_init(lc7581x_chip chip);

/* Codes 0 to 15 are the patterns of lc7581x_define(); 20H to 7DH are ASCII, but for a yen sign at 5CH. */
void lc7581x_write(uint8_t address, const char* codes, uint8_t count);
/* Seven rows from the top, each with its leftmost dot in bit 4. */
void lc7581x_define(uint8_t code, const uint8_t rows[7]);
/* Puts the character at this address in the first digit. */
void lc7581x_show_from(uint8_t address);
void lc7581x_scroll_left(void);
/* From 0, the darkest, to 10. Needs a VLCD of 7 V or more, and 7.1 V for step 10. */
void lc7581x_set_contrast(uint8_t step);
/* From 0 to LC7581X_MAX_BRIGHTNESS. The LC75812 gives PWM on P3, at the cost of KD31 to KD35. The LC75816
 * only switches P1, at the cost of KD1 to KD5. */
void lc7581x_set_backlight(uint8_t brightness);

/* Asleep, the display and the backlight are off and the keys still work. Call only the key functions until
 * lc7581x_wake(). */
void lc7581x_sleep(void);
void lc7581x_wake(void);

/* Reads the keys if the chip asks for it, and returns whether it did. A held key asks again after each read.
 */
bool lc7581x_read_keys(lc7581x_keys* keys);
/* The number of the lowest key that is down, as in KD1 to KD35, or 0. */
uint8_t lc7581x_first_key(const lc7581x_keys* keys);

#endif
