#pragma once

#include "chip/systemc_support.h"

namespace ccbsim {

/// Resets the chip while VDD is at or below VDET (LC75812PT, "Voltage Detection Type Reset Circuit").
class VdetReset : public sc_core::sc_module {
public:
  sc_core::sc_in<double> vdd{"vdd"};
  sc_core::sc_out<bool> reset{"reset"};

  VdetReset(const sc_core::sc_module_name& name, Volts vdet) : sc_module(name), vdet_(vdet) {
    reset.initialize(true);
    SC_METHOD(compare);
    sensitive << vdd;
  }

private:
  CCBSIM_HAS_PROCESS(VdetReset);

  void compare() { reset.write(vdd.read() <= vdet_.value + volts_epsilon); }

  const Volts vdet_;
};

}  // namespace ccbsim
