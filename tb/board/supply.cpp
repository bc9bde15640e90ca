#include "board/supply.h"

#include <cmath>

namespace ccbsim {

void ramp_supply(Kernel& kernel, Net<double>& supply, Volts target, Time length) {
  constexpr double steps_per_volt = 100;
  const Time start = simulated_now();
  const double from = supply.read() * steps_per_volt;
  const double to = target.value * steps_per_volt;
  const int direction = to > from ? 1 : -1;
  const auto first = static_cast<int>(std::lround(from)) + direction;
  for (int step = first; length > Time{} && (to - step) * direction > 0.5; step += direction) {
    kernel.run_until(start + std::chrono::round<Time>(length * ((step - from) / (to - from))));
    supply.write(step / steps_per_volt);
  }
  kernel.run_until(start + length);
  supply.write(target.value);
  kernel.settle();
}

}  // namespace ccbsim
