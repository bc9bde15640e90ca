#pragma once

#include <optional>
#include <vector>

#include "description/description.h"
#include "rules/reporter.h"

namespace ccbsim {

/// The values of the IM field, whose first bit is IM1.
enum class WriteMode { normal = 0, increment = 1, super_increment = 2 };

/// A write, taken apart.
struct ParsedInstruction {
  const InstructionFormat* format = nullptr;
  /// The write, whose end lines up with the format's layout. Empty for the short writes of increment mode.
  Bits bits;
  /// For a RAM write: what goes into `address` and the cells after it.
  std::vector<std::uint64_t> data;
  /// For a RAM write. Increment mode's short writes have none, and go on from the last.
  std::optional<int> address;
  WriteMode mode = WriteMode::normal;

  [[nodiscard]] std::uint64_t operand(const BitLayout::Field& field) const {
    return format->layout.read(bits, field);
  }
};

/// Takes a write apart (LC75812PT, "Instruction Table"), or reports why it is no instruction.
/// `incrementing` is the RAM write whose increment mode the chip is in, if any.
std::optional<ParsedInstruction> parse_instruction(const DotMatrixFacts& facts, const Transfer& write,
                                                   const InstructionFormat* incrementing,
                                                   const Reporter& reporter);

/// "display shift: M=1 A=0 R/L=0".
std::string describe(const ParsedInstruction& instruction);

}  // namespace ccbsim
