#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "capture/capture_reader.h"

/// The cells of a CSV row, as an analyser or a spreadsheet writes them.
namespace ccbsim {

/// Without their quotes or the blanks around them. The cells point into `line`.
void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells);

/// '0', '1', or 'x' for no data; nothing if the cell is no level.
std::optional<char> parse_level_cell(std::string_view cell);

/// "0.0012", "-1,2E-3" or an ISO 8601 date and time. A number is in units of 10^unit_exponent seconds.
std::optional<WideTime> parse_time_cell(std::string_view cell, int unit_exponent);

}  // namespace ccbsim
