#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ccbsim/units.h"

namespace ccbsim {

/// What the glass showed during one whole frame, worked out from the COM and S pins alone.
struct Picture {
  struct Dot {
    /// Of COM - S.
    Volts rms;
    Volts dc;
    bool lit = false;
  };

  int commons = 0;
  int segments = 0;
  /// A row for each common.
  std::vector<Dot> dots;
  /// What the dots spell, in UTF-8: a character for each digit, U+FFFD for a pattern that is none. Only where
  /// the glass has digits.
  std::optional<std::string> text;
  /// The glass description's icons that are lit, in its order.
  std::vector<std::string> icons;
  /// 4 for 1/4 bias; 0 if the drive was stopped.
  int bias = 0;

  /// Numbered from 1, like the pins. Throws std::out_of_range.
  [[nodiscard]] const Dot& dot(int common, int segment) const;
  /// "COM2:S7" and so on, by common and then by segment.
  [[nodiscard]] std::vector<std::string> lit() const;
};

}  // namespace ccbsim
