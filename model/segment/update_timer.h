#pragma once

#include "description/description.h"
#include "rules/reporter.h"

namespace ccbsim {

/// Checks that the blocks of one picture come close together (LC75806PTS-T, "Notes on Transferring Display
/// Data from The Controller"). A block that comes a second time begins a new picture.
class UpdateTimer {
public:
  UpdateTimer(Time limit, const Reporter& reporter) : limit_(limit), reporter_(reporter) {}

  void clear() { arrived_.reset(); }

  /// A write that only sets control bits begins no picture.
  void note_block(const SegmentLayout& layout, std::size_t block, const Transfer& write, bool control_only) {
    if (arrived_[block] || layout_ != &layout) clear();
    if (arrived_.none() && control_only) return;
    if (arrived_.none()) began_at_ = write.start;
    layout_ = &layout;
    if (arrived_.set(block).count() < layout.blocks.size()) return;
    clear();
    if (write.end - began_at_ <= limit_) return;
    reporter_.report(
        Rule::update_too_slow, {},
        fmt::format("the {} blocks of one picture took {}, and should take {} at most, or the viewer sees "
                    "half a picture. Send them one after another.",
                    layout.blocks.size(), to_string(write.end - began_at_), to_string(limit_)));
  }

private:
  const Time limit_;
  const Reporter& reporter_;
  const SegmentLayout* layout_ = nullptr;
  BlockSet arrived_;
  Time began_at_{};
};

}  // namespace ccbsim
