#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace ccbsim {

struct Description;

/// A part number's description: its pins, transfer layouts, tables, timing and limits.
class Part {
public:
  /// A built-in part, by number in any letter case, with or without its suffix. Throws InputError.
  static Part named(std::string_view number);
  /// A description of one's own. `source` names it in messages. Throws InputError.
  static Part from_json(std::string_view json, const std::string& source);
  static std::vector<std::string> built_in_names();

  [[nodiscard]] const std::string& name() const;
  /// The description as JSON that from_json() takes back.
  [[nodiscard]] std::string to_json() const;

  /// Internal: not part of the stable interface.
  [[nodiscard]] const Description& description() const { return *description_; }

private:
  explicit Part(std::shared_ptr<const Description> description) : description_(std::move(description)) {}

  std::shared_ptr<const Description> description_;
};

}  // namespace ccbsim
