#pragma once

#include <map>
#include <string>
#include <string_view>

namespace ccbsim {

/// What of an SVG file may reach a page: only what draws, and nothing that acts or points outside the file.

/// Whatever else SVG has, or will have, is left out with its children.
bool only_draws(const std::string& tag);
/// The name under which an attribute is kept, or nothing.
std::string harmless_attribute(const std::string& name, const std::string& value);
std::string harmless_rules(std::string_view style_sheet);

/// The entities of a DOCTYPE, in which Illustrator keeps its styles. They are not expanded within each other.
class Entities {
public:
  explicit Entities(std::string_view doctype);
  /// Throws InputError once all that it has expanded passes a limit.
  std::string expand(std::string_view text);

private:
  std::map<std::string, std::string> values_;
  std::size_t expanded_ = 0;
};

}  // namespace ccbsim
