#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace ccbsim {

/// Simulated time in whole picoseconds. The std::chrono literals (10ms, 108us) convert to it.
using Time = std::chrono::duration<std::int64_t, std::pico>;

/// A number of oscillator periods: the datasheets' T.
struct Cycles {
  std::int64_t count = 0;

  friend constexpr Cycles operator+(Cycles a, Cycles b) { return {a.count + b.count}; }
  friend constexpr Cycles operator-(Cycles a, Cycles b) { return {a.count - b.count}; }
  friend constexpr Cycles operator*(Cycles a, std::int64_t factor) { return {a.count * factor}; }
  friend constexpr Cycles operator/(Cycles a, std::int64_t divisor) { return {a.count / divisor}; }
  friend constexpr std::int64_t operator/(Cycles a, Cycles b) { return a.count / b.count; }
  friend constexpr Cycles operator%(Cycles a, Cycles b) { return {a.count % b.count}; }
  friend constexpr bool operator==(Cycles a, Cycles b) { return a.count == b.count; }
  friend constexpr bool operator!=(Cycles a, Cycles b) { return a.count != b.count; }
  friend constexpr bool operator<(Cycles a, Cycles b) { return a.count < b.count; }
  friend constexpr bool operator<=(Cycles a, Cycles b) { return a.count <= b.count; }
  friend constexpr bool operator>(Cycles a, Cycles b) { return a.count > b.count; }
  friend constexpr bool operator>=(Cycles a, Cycles b) { return a.count >= b.count; }
};

struct Volts {
  double value = 0;
};

/// A frequency, kept in whole millihertz so that cycle times are exact integer arithmetic.
class Hertz {
public:
  /// Throws InputError outside 1 Hz to 1 GHz.
  explicit Hertz(double hertz);

  [[nodiscard]] double value() const { return static_cast<double>(millihertz_) / 1000; }
  /// The length of so many periods, rounded down once, so that nothing drifts.
  [[nodiscard]] Time time_of(Cycles cycles) const;
  /// The greatest n with time_of(n) <= time.
  [[nodiscard]] Cycles cycles_in(Time time) const;

private:
  std::int64_t millihertz_;
};

/// A length of time in seconds or in oscillator periods.
class Span {
public:
  constexpr Span() = default;
  // NOLINTBEGIN(google-explicit-constructor): wait(10ms) and wait(4800_T) should both read plainly.
  template <class Rep, class Period>
  constexpr Span(std::chrono::duration<Rep, Period> time) : time_(std::chrono::round<Time>(time)) {}
  constexpr Span(Cycles cycles) : periods_(static_cast<double>(cycles.count)) {}
  // NOLINTEND(google-explicit-constructor)
  static Span periods(double periods);

  /// Throws InputError if the result is negative or beyond max_simulated_time.
  [[nodiscard]] Time at(Hertz oscillator) const;
  [[nodiscard]] bool in_periods() const { return periods_ != 0; }

private:
  Time time_{};
  double periods_ = 0;
};

inline constexpr Time max_simulated_time = std::chrono::hours(1000);

inline double seconds(Time time) { return std::chrono::duration<double>(time).count(); }

std::string to_string(Time time);        ///< "4.312 ms"
std::string to_string(Hertz frequency);  ///< "300 kHz"
std::string to_string(Volts volts);      ///< "3.3 V"

namespace literals {
using namespace std::chrono_literals;
constexpr Cycles operator""_T(unsigned long long count) { return {static_cast<std::int64_t>(count)}; }
constexpr Volts operator""_V(long double volts) { return {static_cast<double>(volts)}; }
inline Hertz operator""_kHz(unsigned long long khz) { return Hertz(static_cast<double>(khz) * 1e3); }
inline Hertz operator""_kHz(long double khz) { return Hertz(static_cast<double>(khz) * 1e3); }
}  // namespace literals

}  // namespace ccbsim
