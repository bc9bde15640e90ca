/* A driver as one might have it already. Only the four macros differ from the microcontroller's build. */
#include <ccbsim/firmware.h>

#define SET_CE(level) ccbsim_pin_write(CCBSIM_CE, level)
#define SET_CL(level) ccbsim_pin_write(CCBSIM_CL, level)
#define SET_DI(level) ccbsim_pin_write(CCBSIM_DI, level)
#define DELAY_US(time) ccbsim_delay_us(time)

static void clock_out(unsigned char byte) {
  for (int bit = 0; bit < 8; ++bit) {
    SET_DI(byte >> bit & 1);
    SET_CL(1);
    SET_CL(0);
  }
}

static void lcd_write(const char* bytes, int count) {
  clock_out(0x42);
  SET_CE(1);
  while (count-- > 0) clock_out((unsigned char)*bytes++);
  SET_CE(0);
  DELAY_US(270); /* The longest instruction, on the slowest chip */
}

int main(void) {
  SET_CE(0);
  lcd_write("\x80", 1);                   /* Set display technique */
  lcd_write("HELLO, WORLD!\x00\xA2", 15); /* DCRAM data write, super increment mode */
  lcd_write("\x00\x20", 2);               /* Set AC address */
  lcd_write("\xFF\x1F\x41", 3);           /* Display on */
  for (;;) {
  }
}
