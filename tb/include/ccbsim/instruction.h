#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace ccbsim {

/// An instruction by its datasheet name and fields, for Bench::execute(). Fields that are left out are 0.
struct Instruction {
  std::string name;
  /// A field is one bit ("SP", "FC1"), or all that share a stem ("DG", "W1") with the lowest-numbered as the
  /// least significant.
  std::vector<std::pair<std::string, std::uint64_t>> fields;
  /// Characters in UTF-8: for a DCRAM write, where U+0000 to U+000F stand for the CGRAM, or for the digits of
  /// a glass description.
  std::string text;
  /// For a DCRAM or ADRAM write: a value for each cell. More than one goes by super increment where the part
  /// has it and IM is not 1, and otherwise by increment mode.
  std::vector<std::uint8_t> data;
  /// For a segment part: the dots ("COM1:S5") and the glass description's icons to light.
  std::vector<std::string> lit;

  /// A copy with one more field set.
  [[nodiscard]] Instruction with(const std::string& field, std::uint64_t value) const;
};

/// The instructions, with the usual values.
namespace instruction {

enum class Direction { left, right };

/// 1/8 duty, the slowest frame rate and the RC oscillator.
Instruction set_display_technique();
/// The characters of all digits. Add `.with("A", 1)` for the accessory row.
Instruction display_on();
Instruction display_off();
Instruction sleep();
Instruction shift(Direction direction);
Instruction set_ac_address(std::uint8_t dcram, std::uint8_t adram = 0);
Instruction write_text(std::uint8_t address, std::string text);
Instruction write_adram(std::uint8_t address, std::vector<std::uint8_t> data);
/// Rows from the top, of five characters each: '#' is lit and '.' is dark.
Instruction write_cgram(std::uint8_t address, const std::vector<std::string>& rows);
/// From 0, the darkest, to 10, with the contrast circuit on.
Instruction set_contrast(std::uint8_t step);
/// Every KS line scans, and there are no ports.
Instruction scan_all_keys();

/// A segment part's one instruction: every block of a picture. Its fields are the control bits, and "commons"
/// on a part with two duties.
Instruction display_data(std::vector<std::string> lit = {}, std::string text = {});

}  // namespace instruction

/// As a field's value: a 1 in each of its bits, however many the part has.
inline constexpr std::uint64_t all_ones = ~std::uint64_t{0};

}  // namespace ccbsim
