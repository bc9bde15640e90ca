#include "clock/timing_generator.h"

namespace ccbsim {

TimingGenerator::TimingGenerator(const sc_core::sc_module_name& name, const Clock& clock)
    : sc_module(name), clock_(clock) {
  SC_METHOD(restart_frame);
  sensitive << format;
}

void TimingGenerator::restart_frame() {
  const FrameFormat& wanted = format.read();
  FrameTiming next;
  if (wanted.enabled) {
    next.commons = wanted.commons;
    next.origin = clock_.upcoming();
    next.half_slot = wanted.frame / (2 * wanted.commons);
  }
  timing.write(next);
  commons_.write(next.commons);
  frame_cycles_.write(static_cast<int>(next.half_slot.count) * 2 * next.commons);
}

}  // namespace ccbsim
