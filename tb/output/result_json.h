#pragma once

#include <string>
#include <vector>

#include "scenario/run_result.h"

namespace ccbsim {

/// One entry of the result's `runs`. docs/results.md describes the format.
std::string run_json(const RunResult& result);
/// The whole result, from the entries.
std::string result_json(const std::vector<std::string>& runs);

}  // namespace ccbsim
