#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ccbsim/finding.h"

namespace ccbsim {

/// Expands "DG1-DG13" to its thirteen names; any other word stands for itself. Throws InputError.
std::vector<std::string> expand_range(const std::string& word);

/// A row of a datasheet's data format: what each bit of a transfer is, in wire order.
class BitLayout {
public:
  static constexpr int max_size = 512;
  /// The positions of a field's bits, from the lowest-numbered, which is the least significant.
  using Field = std::vector<int>;

  BitLayout() = default;
  /// "DG1-DG13 X*3 M A SC SP 0010": names, ranges, X for don't care, fixed bits, and *n to repeat.
  explicit BitLayout(std::string_view text);

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] int size() const { return static_cast<int>(bits_.size()); }
  /// A name, "0", "1" or "X".
  [[nodiscard]] const std::string& at(int position) const {
    return bits_[static_cast<std::size_t>(position)];
  }
  [[nodiscard]] bool is_fixed(int position) const { return at(position) == "0" || at(position) == "1"; }
  [[nodiscard]] bool is_named(int position) const { return !is_fixed(position) && at(position) != "X"; }

  /// The bit of that name, or else all that add a number to it: "DG" is DG1 to DG13. Empty if none.
  [[nodiscard]] Field field(std::string_view name) const;
  /// Each field once, in wire order: "DG", "M", "A".
  [[nodiscard]] std::vector<std::string> field_names() const;

  /// The fixed bits, with zeros for all others.
  [[nodiscard]] Bits blank() const;
  /// The layout is laid against the end of `bits`, as the shift register does it.
  [[nodiscard]] bool bit_in(const Bits& bits, int position) const {
    return bits[bits.size() - bits_.size() + static_cast<std::size_t>(position)];
  }
  [[nodiscard]] std::uint64_t read(const Bits& bits, const Field& field) const;
  void write(Bits& bits, const Field& field, std::uint64_t value) const;
  /// "DG=1FFFH M=1 A=0".
  [[nodiscard]] std::string describe(const Bits& bits) const;

private:
  std::string text_;
  std::vector<std::string> bits_;
};

}  // namespace ccbsim
