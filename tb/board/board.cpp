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
      supply("supply", part.description(),
             {options.vdd.value_or(part.description().supply.vdd.typ), options.vlcd, options.vlcd4},
             options.powered, reporter),
      external_clock("external_clock", options.external_clock.value_or(oscillator()), options.osc_duty),
      keypad("keypad", part.description().keys, options.diodes, options.seed, reporter),
      panel("panel", part.description(), options, chip.blocks().clock_generator),
      bus_monitor("bus_monitor", part.description(), recorder),
      oscillator_view("oscillator_view", chip.blocks().clock_generator) {
  chip.ce(bus.ce);
  chip.cl(bus.cl);
  chip.di(bus.di);
  chip.dout(bus.add_open_drain());
  chip.reset_pin(reset_pin);
  chip.osc(osc);
  chip.vdd(supply.vdd);
  chip.vlcd(supply.vlcd);
  chip.vlcd4(supply.vlcd4);
  chip.vlcd0(vlcd0);
  chip.ki(ki);
  chip.ks(ks);
  chip.ports(ports);
  chip.lcd(lcd);

  supply.in_reset(chip.blocks().reset);
  supply.selected(chip.blocks().selected);
  supply.contrast(chip.blocks().contrast);
  supply.drive(chip.blocks().drive_control);
  oscillator_view.external(osc);
  external_clock.wanted(chip.blocks().clock_generator.listening);
  external_clock.osc(osc);
  keypad.ks(ks);
  keypad.ki(ki);
  panel.lcd(lcd);
  bus_monitor.ce(bus.ce);
  bus_monitor.cl(bus.cl);
  bus_monitor.di(bus.di);
  bus_monitor.dout(bus.dout);

  SC_METHOD(check_inputs_are_driven);
  sensitive << bus.ce.posedge_event();
  dont_initialize();
}

Hertz Board::chip_clock() const {
  return chip.blocks().clock_control.read().external ? external_clock.frequency() : oscillator();
}

void Board::check_inputs_are_driven() {
  for (const auto& [pin, floats] : {std::pair{"CE", bus.floats(BusPin::ce)},
                                    {"CL", bus.floats(BusPin::cl)},
                                    {"DI", bus.floats(BusPin::di)},
                                    {part().reset.pin_name(), reset_pin_floats}}) {
    if (!floats) continue;
    reporter.report(
        Rule::floating_input, pin,
        fmt::format("{} was not driven when a transfer began. Make its pin an output before the first one.",
                    pin));
  }
}

}  // namespace ccbsim
