#pragma once

#include <filesystem>
#include <string>

#include "ccbsim/font.h"
#include "ccbsim/part.h"

/// Finds what a scenario or the command line names. Each function throws InputError.
namespace ccbsim {

/// A path as written in a file in `folder`, with either kind of slash.
std::string resolve_path(const std::string& path, const std::filesystem::path& folder);

/// A part number, or the path of a description.
Part load_part(const std::string& chip, const std::filesystem::path& folder = {});
Font load_font(const std::string& path);

}  // namespace ccbsim
