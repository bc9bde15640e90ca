#include "rules/oscillator_checker.h"

#include <algorithm>

namespace ccbsim {
namespace {

/// With room for edges that were rounded to whole picoseconds.
bool within(double value, double least, double greatest) {
  return value >= least * (1 - 2e-6) && value <= greatest * (1 + 2e-6);
}

}  // namespace

OscillatorChecker::OscillatorChecker(const sc_core::sc_module_name& name, const OscillatorFacts& limits,
                                     Hertz rc_frequency, const Reporter& reporter)
    : sc_module(name), limits_(limits), rc_frequency_(rc_frequency), reporter_(reporter) {
  SC_METHOD(on_start_or_stop);
  sensitive << running << control;
  dont_initialize();
  SC_METHOD(on_osc_edge);
  sensitive << osc;
  dont_initialize();
}

void OscillatorChecker::on_start_or_stop() {
  rose_at_.reset();
  const Range<Hertz>& allowed = limits_.allowed;
  if (running.read() && !control.read().external &&
      !within(rc_frequency_.value(), allowed.min.value(), allowed.max.value())) {
    report_frequency("the RC oscillator", rc_frequency_.value(), allowed,
                     "Use the recommended resistor and capacitor");
  }
}

void OscillatorChecker::on_osc_edge() {
  if (!running.read() || !control.read().external) return;
  const Time now = simulated_now();
  if (!osc.read()) {
    fell_at_ = now;
  } else if (const std::optional<Time> before = std::exchange(rose_at_, now)) {
    check_period(now - *before, fell_at_ - *before);
  }
}

void OscillatorChecker::check_period(Time period, Time high) {
  const Range<Hertz>& allowed = *limits_.external;
  const double hertz = 1 / seconds(period);
  const double duty = seconds(high) / seconds(period);
  // A change of frequency makes one odd period, so it takes two in a row, or one that is a halt.
  bad_frequencies_ = within(hertz, allowed.min.value(), allowed.max.value()) ? 0 : bad_frequencies_ + 1;
  bad_duties_ = within(duty, limits_.external_duty.min, limits_.external_duty.max) ? 0 : bad_duties_ + 1;
  if (bad_frequencies_ == (hertz < allowed.min.value() / 2 ? 1 : 2)) {
    report_frequency("the external clock", hertz, allowed,
                     "Keep it in range for as long as the chip is awake");
  }
  if (bad_duties_ == 2) {
    reporter_.report(
        Rule::osc_range, "duty",
        fmt::format("the external clock is high for {:.1f}% of its period, and must be for {:g}% to {:g}%. "
                    "Make it more nearly square.",
                    duty * 100, limits_.external_duty.min * 100, limits_.external_duty.max * 100));
  }
}

void OscillatorChecker::report_frequency(const char* clock, double hertz, const Range<Hertz>& allowed,
                                         const char* advice) const {
  reporter_.report(Rule::osc_range, clock,
                   fmt::format("{} runs at {}, and must run at {} to {}. {}.", clock,
                               to_string(Hertz(std::clamp(hertz, 1.0, 1e9))), to_string(allowed.min),
                               to_string(allowed.max), advice));
}

}  // namespace ccbsim
