#include "segment/update_timer.h"

#include <algorithm>

namespace ccbsim {

void UpdateTimer::note_block(const SegmentLayout& layout, std::size_t block, const Transfer& write,
                             bool control_only) {
  if (std::exchange(layout_, &layout) != &layout) clear();
  const auto earlier = std::find_if(arrivals_.begin(), arrivals_.end(),
                                    [&](const Arrival& arrival) { return arrival.block == block; });
  if (earlier != arrivals_.end()) arrivals_.erase(arrivals_.begin(), earlier + 1);
  arrivals_.push_back({block, write.start, control_only});
  if (arrivals_.size() < layout.blocks.size()) return;

  const auto fresh = std::find_if(arrivals_.begin(), arrivals_.end(), [&](const Arrival& arrival) {
    return !reporter_.surely_less(limit_, write.end - arrival.at);
  });
  if (fresh == arrivals_.begin()) return clear();
  const auto culprit =
      std::find_if(arrivals_.begin(), fresh, [](const Arrival& arrival) { return !arrival.excused; });
  if (culprit != fresh) {
    const Time took = write.end - culprit->at;
    reporter_.report(
        Rule::update_too_slow, {},
        fmt::format("the {} blocks of one picture took {}, and should take {} at most, or the viewer sees "
                    "half a picture. Send them one after another.",
                    layout.blocks.size(), to_string(took), to_string(limit_)),
        write.end, took);
    for (Arrival& arrival : arrivals_) arrival.excused = true;
  }
  // The fresh blocks may be the beginning of the next picture.
  arrivals_.erase(arrivals_.begin(), fresh);
}

}  // namespace ccbsim
