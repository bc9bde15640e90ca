#pragma once

#include <vector>

#include "description/description.h"
#include "rules/reporter.h"

namespace ccbsim {

/// Checks that the blocks of one picture come close together (LC75806PTS-T, "Notes on Transferring Display
/// Data from The Controller"). A picture is complete when every block has come since the last one was.
class UpdateTimer {
public:
  UpdateTimer(Time limit, const Reporter& reporter) : limit_(limit), reporter_(reporter) {}

  void clear() { arrivals_.clear(); }
  /// A write that only changes control bits may be followed by any pause.
  void note_block(const SegmentLayout& layout, std::size_t block, const Transfer& write, bool control_only);

private:
  struct Arrival {
    std::size_t block;
    Time at;
    bool excused;
  };

  const Time limit_;
  const Reporter& reporter_;
  const SegmentLayout* layout_ = nullptr;
  std::vector<Arrival> arrivals_;
};

}  // namespace ccbsim
