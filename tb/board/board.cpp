#include "board/board.h"

#include "chip/chip_blocks.h"

namespace ccbsim {

Board::Board(const sc_core::sc_module_name& name, const Part& part, BoardOptions board_options,
             BusLines& bus_lines, Recorder& recorder)
    : sc_module(name),
      options(std::move(board_options)),
      bus(bus_lines),
      reporter(&recorder),
      chip("chip", part, options, &recorder),
      vdd("vdd", options.powered ? nominal_vdd().value : 0),
      vlcd("vlcd", options.powered ? options.vlcd.value : 0),
      vlcd4("vlcd4", options.vlcd4.value),
      external_clock("external_clock", oscillator(), options.osc_duty),
      keypad("keypad", part.description().keys, options.diodes, options.seed, reporter),
      panel("panel", part.description(), options, chip.blocks().clock_generator),
      key_read_monitor("key_read_monitor", part.description(), recorder) {
  chip.ce(bus.ce);
  chip.cl(bus.cl);
  chip.di(bus.di);
  chip.dout(bus.add_open_drain());
  chip.reset_pin(reset_pin);
  chip.osc(osc);
  chip.vdd(vdd);
  chip.vlcd(vlcd);
  chip.vlcd4(vlcd4);
  chip.vlcd0(vlcd0);
  chip.ki(ki);
  chip.ks(ks);
  chip.ports(ports);
  chip.lcd(lcd);

  external_clock.wanted(chip.blocks().clock_generator.listening);
  external_clock.osc(osc);
  keypad.ks(ks);
  keypad.ki(ki);
  panel.lcd(lcd);
  key_read_monitor.ce(bus.ce);
  key_read_monitor.cl(bus.cl);
  key_read_monitor.di(bus.di);
  key_read_monitor.dout(bus.dout);
}

}  // namespace ccbsim
