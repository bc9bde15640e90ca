#include "glass/liquid_crystal.h"

#include <algorithm>
#include <cmath>

namespace ccbsim {
namespace {

constexpr double least_mean_square = 0.5 * 0.5;

/// The sum of squares over a frame, in level steps, halfway between a lit dot's and a dark dot's.
int threshold_in_steps(const LcdLevels& levels) {
  const int lit = levels.bias * levels.bias;
  const int dark = levels.bias == 1 ? 0 : (levels.bias - 2) * (levels.bias - 2);
  return lit + dark + 2 * (levels.commons - 1);
}

}  // namespace

Picture respond_to_frame(const std::vector<const LcdWaveform*>& frame, int segments) {
  const LcdLevels& last = *frame.back()->levels;
  const auto half_slots = static_cast<double>(frame.size());
  const auto step_of = [](const LcdWaveform& pins) { return pins.volts_of(1).value - pins.low.value; };

  Picture picture{last.commons, segments, {}, {}, {}, last.bias};
  picture.dots.reserve(static_cast<std::size_t>(last.commons * segments));
  for (int common = 0; common < last.commons; ++common) {
    std::array<int, max_segments> squared_steps{};
    std::array<double, max_segments> sum{};
    std::array<double, max_segments> sum_of_squares{};
    for (std::size_t half_slot = 0; half_slot < frame.size(); ++half_slot) {
      const LcdLevels::HalfSlot& levels = frame[half_slot]->levels->half_slots[half_slot];
      const double step = step_of(*frame[half_slot]);
      // In blocks of a fixed length, which the compiler does side by side.
      constexpr int block = 16;
      static_assert(max_segments % block == 0);
      for (int first = 0; first < segments; first += block) {
        for (int place = 0; place < block; ++place) {
          const int segment = first + place;
          const int steps = levels.common[common] - levels.segment[segment];
          const double across = step * steps;
          squared_steps[segment] += steps * steps;
          sum[segment] += across;
          sum_of_squares[segment] += across * across;
        }
      }
    }
    for (int segment = 0; segment < segments; ++segment) {
      const double mean_square = sum_of_squares[segment] / half_slots;
      const bool lit = squared_steps[segment] > threshold_in_steps(last) && mean_square > least_mean_square;
      // A pin that serves as a port, a common or a scan line is not wired to a column of the glass.
      picture.dots.push_back(last.segments_in_use[segment]
                                 ? Picture::Dot{{std::sqrt(mean_square)}, {sum[segment] / half_slots}, lit}
                                 : Picture::Dot{});
    }
  }
  return picture;
}

}  // namespace ccbsim
