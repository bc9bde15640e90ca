#pragma once

#include <memory>
#include <string_view>
#include <systemc>

#include "ccbsim/chip.h"

namespace ccbsim {

/// Gives a plain signal for each COM, S, KS or P pin that is asked for, to bind or to trace. Only those pins
/// cost simulation time.
class PinAdapter : public sc_core::sc_module {
public:
  PinAdapter(const sc_core::sc_module_name& name, const Chip& chip);
  ~PinAdapter() override;

  /// The voltage on a pin, named by either function ("P1") or both ("KS1/P1"). Ask before sc_start().
  /// Throws InputError if the part has no such pin.
  sc_core::sc_signal<double>& volts(std::string_view pin);
  /// As volts(), but true when the pin is at its high rail.
  sc_core::sc_signal<bool>& high(std::string_view pin);

private:
  struct Taps;
  std::unique_ptr<Taps> taps_;
};

}  // namespace ccbsim
