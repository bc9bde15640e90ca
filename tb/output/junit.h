#pragma once

#include <string>
#include <vector>

namespace ccbsim {

/// JUnit XML, with a test case for each entry that run_json() made. Its times are simulated ones, so that the
/// same inputs give the same bytes.
std::string junit_xml(const std::vector<std::string>& runs);

/// Users' text as XML or HTML text, safe inside an attribute too.
std::string escape_markup(std::string_view text);

}  // namespace ccbsim
