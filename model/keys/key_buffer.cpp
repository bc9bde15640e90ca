#include "keys/key_buffer.h"

namespace ccbsim {

KeyBuffer::KeyBuffer(const sc_core::sc_module_name& name, const KeyFacts& facts)
    : sc_module(name), facts_(facts) {
  SC_METHOD(on_change);
  sensitive << control << report << keys_taken.pos();
}

void KeyBuffer::on_change() {
  const KeyControl& mode = control.read();
  const bool mode_was_set = std::exchange(mode_writes_seen_, mode.mode_writes) != mode.mode_writes;
  if (mode.state != KeyControl::State::enabled || keys_taken.posedge()) {
    held_ = {};
  } else if (report.event()) {
    held_ = report.read();
  } else if (held_.valid && mode_was_set && facts_.mode_replaces_sa) {
    held_.pressed_in_sleep = mode.sleep;
  }

  // The keys of a line that serves as a port or a segment are 0 ("Output Data"), those of a pending request
  // too.
  for (int line = 0; line < facts_.lines(); ++line) {
    if (!bit(mode.lines_in_use, line)) {
      held_.keys &= ~(std::uint64_t{low_bits(facts_.inputs)} << line * facts_.inputs);
    }
  }
  key_request.write(held_.valid);
  sa_.write(held_.pressed_in_sleep);
  const std::uint64_t sa_bit = held_.pressed_in_sleep ? 1ULL << facts_.keys() : 0;
  // In reset DO stays high even through a read ("Output pin states during the reset period").
  key_data.write(mode.state == KeyControl::State::reset ? ~0ULL : held_.keys | sa_bit);
}

}  // namespace ccbsim
