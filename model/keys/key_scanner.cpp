#include "keys/key_scanner.h"

namespace ccbsim {

KeyScanner::KeyScanner(const sc_core::sc_module_name& name, Clock& clock, const KeyFacts& facts)
    : sc_module(name), clock_(clock), facts_(facts), alarm_(clock) {
  SC_METHOD(on_change);
  sensitive << control << ki << key_request.neg() << alarm_.event();
}

void KeyScanner::on_change() {
  if (control.read().state != KeyControl::State::enabled) {
    state_ = State::disabled;
    alarm_.cancel();
  } else if (state_ == State::disabled || (state_ == State::requesting && key_request.negedge())) {
    state_ = State::standby;
  } else if (alarm_.take()) {
    on_alarm();
  }
  if (state_ == State::standby && inputs_high() != 0) {
    state_ = State::starting;
    pressed_in_sleep_ = control.read().sleep;
    alarm_.set(clock_.upcoming());
  }
  drive_outputs();
}

void KeyScanner::on_alarm() {
  if (state_ == State::first_scan || state_ == State::second_scan) {
    end_pulse();
  } else if (inputs_high() == 0) {
    // Whatever the scans saw, a key that is up again was not pressed for long enough.
    state_ = State::standby;
  } else if (state_ == State::deciding) {
    decide();
  } else {
    begin_first_scan();
  }
}

void KeyScanner::begin_first_scan() {
  state_ = State::first_scan;
  scan_began_ = clock_.upcoming();
  first_keys_ = 0;
  second_keys_ = 0;
  line_ = 0;
  alarm_.set(scan_began_ + facts_.pulses[0]);
}

void KeyScanner::end_pulse() {
  std::uint64_t& keys = state_ == State::first_scan ? first_keys_ : second_keys_;
  if (bit(control.read().lines_in_use, line_)) keys |= std::uint64_t{inputs_high()} << line_ * facts_.inputs;

  if (++line_ == facts_.lines()) {
    line_ = 0;
    state_ = state_ == State::first_scan ? State::second_scan : State::deciding;
  }
  alarm_.set(state_ == State::deciding ? scan_began_ + facts_.request_after
                                       : clock_.upcoming() + facts_.pulses[line_]);
}

void KeyScanner::decide() {
  if (first_keys_ == second_keys_ && first_keys_ != 0) {
    state_ = State::requesting;
  } else {
    begin_first_scan();
  }
}

void KeyScanner::drive_outputs() {
  const bool pulsing = state_ == State::first_scan || state_ == State::second_scan;
  // A line that is low in standby keeps its slot but gives no pulse.
  ks.write({control.read().standby_lines & (pulsing ? 1U << line_ : ~0U), control.read().lines_in_use});
  scanning.write(pulsing || state_ == State::starting || state_ == State::deciding);
  report.write(state_ == State::requesting ? KeyReport{{}, true, second_keys_, pressed_in_sleep_}
                                           : KeyReport{});
  traced_state_.write(static_cast<int>(state_));
}

}  // namespace ccbsim
