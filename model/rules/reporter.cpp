#include "rules/reporter.h"

namespace ccbsim {

void Reporter::report(Rule rule, std::string subject, std::string message, Time at,
                      std::optional<Time> measured) const {
  if (observer_ != nullptr) {
    observer_->on_finding({rule, std::move(subject), at, std::move(message), 1, measured});
  }
}

bool Reporter::check_length(std::string_view what, std::int64_t clocks, int expected) const {
  if (clocks < expected) {
    report(Rule::transfer_short, std::string(what),
           fmt::format("{} has {} bits and needs {}, so it is ignored. Check the count of clocks while CE is "
                       "high, and that CE falls after the last one.",
                       what, clocks, expected));
  } else if (clocks > expected) {
    report(Rule::transfer_long, std::string(what),
           fmt::format("{} has {} bits and needs {}; the last {} are used. Send no more than that.", what,
                       clocks, expected, expected));
  }
  return clocks >= expected;
}

}  // namespace ccbsim
