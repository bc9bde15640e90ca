#pragma once

#include "bus/shift_register.h"
#include "description/description.h"
#include "observe/recorder.h"

namespace ccbsim {

/// Decodes key reads from the DO line as a host does that samples at the rise of CL. Each fall of CL since CE
/// rose has brought one more bit: none is the don't-care bit, one is KD1, and so on.
class BusMonitor : public sc_core::sc_module {
public:
  sc_core::sc_in<bool> ce{"ce"};
  sc_core::sc_in<bool> cl{"cl"};
  sc_core::sc_in<bool> di{"di"};
  sc_core::sc_in<bool> dout{"dout"};

  BusMonitor(const sc_core::sc_module_name& name, const Description& part, Recorder& recorder);

  [[nodiscard]] std::int64_t clocks() const { return clocks_; }
  /// True if DI differed between any two rises of CL.
  [[nodiscard]] bool di_moved() const { return ones_ != 0 && ones_ != clocks_; }

private:
  CCBSIM_HAS_PROCESS(BusMonitor);

  void on_edge();

  const Description& part_;
  Recorder& recorder_;
  std::int64_t clocks_ = 0;
  std::int64_t ones_ = 0;
  std::uint8_t address_ = 0;
  bool reading_ = false;
  bool clocked_ = false;
  Time began_at_{};
  int falls_ = 0;
  std::uint64_t bits_ = 0;
};

}  // namespace ccbsim
