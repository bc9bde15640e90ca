/* SPDX-License-Identifier: Apache-2.0 */
#include "lc7581x.h"

enum { WRITE_ADDRESS = 0x42, READ_ADDRESS = 0x43 };

/* An instruction's last byte: its code in the high half, and its flags. */
enum {
  SET_TECHNIQUE = 0x80,
  DISPLAY_CONTROL = 0x40,
  DISPLAY_SHIFT = 0xC0,
  SET_AC_ADDRESS = 0x20,
  WRITE_DCRAM = 0xA0,
  WRITE_CGRAM = 0xE0,
  SET_CONTRAST = 0x10,
  SET_KEYS_AND_PORTS = 0x90,

  MDATA = 0x01,
  SLEEP = 0x08,
  SUPER_INCREMENT = 0x02,
  CONTRAST_ON = 0x01
};

/* The datasheet's times at 300 kHz, doubled for 150 kHz. */
enum { FIRST_INSTRUCTION_US = 216, INSTRUCTION_US = 54, SUPER_INCREMENT_BYTE_US = 27 };

static lc7581x_chip chip_type;
static bool backlight_in_use;
static uint8_t backlight;

static void begin(uint8_t address) {
  lc7581x_port_exchange(address);
  lc7581x_port_set_ce(true);
}

static void execute(const uint8_t* bytes, uint8_t count, uint16_t microseconds) {
  begin(WRITE_ADDRESS);
  while (count-- > 0) lc7581x_port_exchange(*bytes++);
  lc7581x_port_set_ce(false);
  lc7581x_port_delay_us(microseconds);
}

static void control_display(uint8_t flags) {
  const uint8_t bytes[] = {0xFF, 0x1F, (uint8_t)(DISPLAY_CONTROL | flags)}; /* All 13 digits */
  execute(bytes, sizeof bytes, INSTRUCTION_US);
}

static void set_keys_and_ports(uint8_t brightness) {
  if (chip_type == LC75816) {
    enum { KP1 = 0x04, PC1 = 0x01 };
    const uint8_t bytes[] = {
        0x3F, (uint8_t)(SET_KEYS_AND_PORTS | (backlight_in_use ? KP1 : 0) | (brightness ? PC1 : 0))};
    execute(bytes, sizeof bytes, 0);
    return;
  }
  /* KC1 to KC7 are all 1. W30 to W35 straddle the second and third byte. */
  enum { PC31_PWM = 0x80, KP3 = 0x40 };
  const uint8_t width = brightness ? (uint8_t)(brightness - 1) : 0;
  const uint8_t bytes[] = {0x00,
                           (uint8_t)(width << 4),
                           (uint8_t)(width >> 4 | (brightness ? PC31_PWM : 0)),
                           0xE0,
                           (uint8_t)(0x0F | (backlight_in_use ? KP3 : 0)),
                           SET_KEYS_AND_PORTS};
  execute(bytes, sizeof bytes, 0);
}

void lc7581x_init(lc7581x_chip chip) {
  static const char blanks[LC7581X_DIGITS + 1] = "             ";
  const uint8_t technique = SET_TECHNIQUE;
  chip_type = chip;
  backlight_in_use = false;
  backlight = 0;

  lc7581x_port_set_ce(false);
  /* A chip that slept through the microcontroller's reset ignores this, but has it already. */
  execute(&technique, 1, FIRST_INSTRUCTION_US);
  control_display(0);
  for (int address = 0; address < LC7581X_CHARACTERS; address += LC7581X_DIGITS) {
    lc7581x_write((uint8_t)address, blanks, LC7581X_DIGITS);
  }
  lc7581x_show_from(0);
  control_display(MDATA);
  set_keys_and_ports(0);
}

void lc7581x_write(uint8_t address, const char* codes, uint8_t count) {
  const uint8_t most_at_once = chip_type == LC75812 ? 13 : 1;
  while (count > 0) {
    const uint8_t length = count < most_at_once ? count : most_at_once;
    address %= LC7581X_CHARACTERS;
    const uint8_t tail[] = {address, length > 1 ? WRITE_DCRAM | SUPER_INCREMENT : WRITE_DCRAM};
    begin(WRITE_ADDRESS);
    for (uint8_t i = 0; i < length; ++i) lc7581x_port_exchange((uint8_t)*codes++);
    lc7581x_port_exchange(tail[0]);
    lc7581x_port_exchange(tail[1]);
    lc7581x_port_set_ce(false);
    lc7581x_port_delay_us((uint16_t)(SUPER_INCREMENT_BYTE_US * (length + 1)));
    address = (uint8_t)(address + length);
    count = (uint8_t)(count - length);
  }
}

void lc7581x_define(uint8_t code, const uint8_t rows[7]) {
  uint8_t bytes[] = {0, 0, 0, 0, 0, 0, (uint8_t)(code & 0x0F), WRITE_CGRAM};
  for (uint8_t dot = 0; dot < 35; ++dot) {
    if (rows[dot / 5] & 0x10 >> dot % 5) bytes[dot / 8] = (uint8_t)(bytes[dot / 8] | 1 << dot % 8);
  }
  execute(bytes, sizeof bytes, INSTRUCTION_US);
}

void lc7581x_show_from(uint8_t address) {
  const uint8_t bytes[] = {(uint8_t)(address % LC7581X_CHARACTERS), SET_AC_ADDRESS};
  execute(bytes, sizeof bytes, INSTRUCTION_US);
}

void lc7581x_scroll_left(void) {
  const uint8_t shift = DISPLAY_SHIFT | MDATA;
  execute(&shift, 1, INSTRUCTION_US);
}

void lc7581x_set_contrast(uint8_t step) {
  const uint8_t bytes[] = {step < 10 ? step : 10, SET_CONTRAST | CONTRAST_ON};
  execute(bytes, sizeof bytes, 0);
}

void lc7581x_set_backlight(uint8_t brightness) {
  backlight_in_use = true;
  backlight = brightness < LC7581X_MAX_BRIGHTNESS ? brightness : LC7581X_MAX_BRIGHTNESS;
  set_keys_and_ports(backlight);
}

void lc7581x_sleep(void) {
  set_keys_and_ports(0); /* PWM is not allowed in sleep */
  control_display(SLEEP);
}

void lc7581x_wake(void) {
  control_display(MDATA);
  set_keys_and_ports(backlight);
}

bool lc7581x_read_keys(lc7581x_keys* keys) {
  if (lc7581x_port_do_is_high()) return false; /* Without a request the data would be invalid */

  /* With CL idling low, a don't-care bit comes before KD1. SA follows the last key. */
  const uint8_t key_count = chip_type == LC75812 ? 35 : 30;
  uint8_t bytes[5] = {0};
  begin(READ_ADDRESS);
  for (uint8_t i = 0; i * 8 < key_count + 2; ++i) bytes[i] = lc7581x_port_exchange(0);
  lc7581x_port_set_ce(false);
  lc7581x_port_delay_us(2); /* For DO to rise */

  *keys = (lc7581x_keys){{0}, bytes[(key_count + 1) / 8] >> (key_count + 1) % 8 & 1};
  for (uint8_t key = 0; key < key_count; ++key) {
    if (bytes[(key + 1) / 8] >> (key + 1) % 8 & 1) {
      keys->pressed[key / 8] = (uint8_t)(keys->pressed[key / 8] | 1 << key % 8);
    }
  }
  return true;
}

uint8_t lc7581x_first_key(const lc7581x_keys* keys) {
  for (uint8_t key = 0; key < 35; ++key) {
    if (keys->pressed[key / 8] >> key % 8 & 1) return (uint8_t)(key + 1);
  }
  return 0;
}
