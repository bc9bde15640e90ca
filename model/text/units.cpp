#include "ccbsim/units.h"

#include <fmt/format.h>

#include <cmath>

#include "ccbsim/error.h"

namespace ccbsim {
namespace {

__extension__ using Wide = __int128;
constexpr Wide picoseconds_times_millihertz = 1'000'000'000'000'000;

std::string without_trailing_zeros(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

}  // namespace

Hertz::Hertz(double hertz) : millihertz_(std::llround(hertz * 1000)) {
  if (!(hertz >= 1 && hertz <= 1e9)) {
    throw InputError(fmt::format("a frequency must be between 1 Hz and 1 GHz, not {:g} Hz", hertz));
  }
}

Time Hertz::time_of(Cycles cycles) const {
  return Time(static_cast<std::int64_t>(cycles.count * picoseconds_times_millihertz / millihertz_));
}

Cycles Hertz::cycles_in(Time time) const {
  const Wide just_short_of_next = (Wide{time.count()} + 1) * millihertz_ - 1;
  return {static_cast<std::int64_t>(just_short_of_next / picoseconds_times_millihertz)};
}

Span Span::periods(double periods) {
  Span span;
  span.periods_ = periods;
  return span;
}

Time Span::at(Hertz oscillator) const {
  const double total = seconds(time_) + periods_ / oscillator.value();
  if (total < 0) throw InputError("a time cannot be negative");
  if (!(total <= seconds(max_simulated_time))) {
    throw InputError("that is past the limit of 1000 hours of simulated time");
  }
  if (!in_periods()) return time_;
  const double whole = std::floor(periods_);
  return oscillator.time_of({static_cast<std::int64_t>(whole)}) +
         Time(std::llround((periods_ - whole) * 1e12 / oscillator.value()));
}

std::string to_string(Time time) {
  const double size = std::abs(seconds(time));
  if (size >= 1) return without_trailing_zeros(seconds(time), 6) + " s";
  if (size >= 1e-3) return without_trailing_zeros(seconds(time) * 1e3, 3) + " ms";
  if (size >= 1e-6) return without_trailing_zeros(seconds(time) * 1e6, 3) + " us";
  return without_trailing_zeros(seconds(time) * 1e9, 3) + " ns";
}

std::string to_string(Hertz frequency) {
  const double hertz = frequency.value();
  if (hertz >= 1e6) return without_trailing_zeros(hertz / 1e6, 6) + " MHz";
  if (hertz >= 1e3) return without_trailing_zeros(hertz / 1e3, 3) + " kHz";
  return without_trailing_zeros(hertz, 3) + " Hz";
}

std::string to_string(Volts volts) { return without_trailing_zeros(volts.value, 3) + " V"; }

}  // namespace ccbsim
