#pragma once

#include "board/bus_lines.h"
#include "board/external_clock.h"
#include "board/keypad.h"
#include "board/power_supply.h"
#include "ccbsim/bench.h"
#include "chip/output_pins.h"
#include "observe/bus_monitor.h"
#include "observe/oscillator_view.h"
#include "observe/panel.h"
#include "observe/recorder.h"

namespace ccbsim {

/// A chip with all that is soldered to it: supplies, clock source, keypad and glass.
class Board : public sc_core::sc_module {
public:
  Board(const sc_core::sc_module_name& name, const Part& part, BoardOptions board_options,
        BusLines& bus_lines, Recorder& recorder);

  [[nodiscard]] const Description& part() const { return chip.part().description(); }
  [[nodiscard]] Hertz oscillator() const { return options.osc.value_or(part().oscillator.rc.typ); }
  /// What T is the period of: the RC oscillator, or the board's clock in external clock mode.
  [[nodiscard]] Hertz chip_clock() const;

  void drive_reset_pin(Level level) {
    reset_pin_floats = level == Level::floating;
    reset_pin.write(reads_high(level));
  }

  const BoardOptions options;
  BusLines& bus;
  const Reporter reporter;
  Chip chip;

  PowerSupply supply;
  Net<bool> reset_pin{"reset_pin", true};
  bool reset_pin_floats = false;
  sc_core::sc_signal<double> vlcd0{"vlcd0"};
  sc_core::sc_signal<bool> osc{"osc"};
  sc_core::sc_signal<KeyInputs> ki{"ki"};
  sc_core::sc_signal<ScanLines> ks{"ks"};
  sc_core::sc_signal<PortWaves> ports{"ports"};
  sc_core::sc_signal<LcdWaveform> lcd{"lcd"};

  ExternalClock external_clock;
  Keypad keypad;
  Panel panel;
  BusMonitor bus_monitor;
  OscillatorView oscillator_view;

private:
  CCBSIM_HAS_PROCESS(Board);

  void check_inputs_are_driven();
};

}  // namespace ccbsim
