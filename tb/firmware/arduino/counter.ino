// Shows the number of the last key that was pressed, on two 7-segment digits of an LC75853.
#include <Arduino.h>

const uint8_t ce_pin = 7;
const uint8_t cl_pin = 6;
const uint8_t di_pin = 5;
const uint8_t do_pin = 4;

// Segments a to g, from bit 0. On this glass the tens are D1 to D7, and the units D9 to D15.
const uint8_t digit_segments[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

void begin_transfer(uint8_t address) {
  shiftOut(di_pin, cl_pin, LSBFIRST, address);
  digitalWrite(ce_pin, HIGH);
}

void send_block(uint8_t first, uint8_t second, uint8_t direction) {
  const uint8_t bytes[] = {first, second, 0, 0, 0, 0, direction};
  begin_transfer(0x42);
  for (const uint8_t byte : bytes) shiftOut(di_pin, cl_pin, LSBFIRST, byte);
  digitalWrite(ce_pin, LOW);
}

void show(uint8_t number) {
  send_block(digit_segments[number / 10], digit_segments[number % 10], 0x00);
  send_block(0, 0, 0x80);
  send_block(0, 0, 0x40);
}

// The first bit is a don't-care, so bit n is KDn.
uint8_t read_key() {
  uint32_t bits = 0;
  begin_transfer(0x43);
  for (uint8_t shift = 0; shift < 32; shift += 8)
    bits |= static_cast<uint32_t>(shiftIn(do_pin, cl_pin, LSBFIRST)) << shift;
  digitalWrite(ce_pin, LOW);
  uint8_t key = 30;
  while (key > 0 && bitRead(bits, key) == 0) --key;
  return key;
}

void setup() {
  Serial.begin(9600);
  pinMode(ce_pin, OUTPUT);
  pinMode(cl_pin, OUTPUT);
  pinMode(di_pin, OUTPUT);
  pinMode(do_pin, INPUT_PULLUP);
  show(0);
}

void loop() {
  delay(50);
  if (digitalRead(do_pin) == HIGH) return;
  const uint8_t key = read_key();
  show(key);
  Serial.print("key ");
  Serial.println(key);
}
