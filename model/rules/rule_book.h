#pragma once

#include <string_view>
#include <vector>

#include "ccbsim/finding.h"

namespace ccbsim {

struct RuleEntry {
  Rule rule;
  std::string_view name;
  Severity severity;
  std::string_view summary;
  std::string_view explanation;
  /// The datasheet sections, by their headings.
  std::string_view source;
};

const std::vector<RuleEntry>& rule_book();
/// Throws InputError, with a suggestion, if there is no such rule.
const RuleEntry& rule_named(std::string_view name);

}  // namespace ccbsim
