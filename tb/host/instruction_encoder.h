#pragma once

#include <vector>

#include "ccbsim/font.h"
#include "ccbsim/instruction.h"
#include "description/description.h"

/// From instructions by name to bits on the wire. Each function throws InputError.
namespace ccbsim {

struct EncodedWrite {
  Bits bits;
  /// At the typical frequency.
  Time execution_time{};
};

std::vector<EncodedWrite> encode(const Instruction& instruction, const Description& part, const Font& font);

/// How many bits the named instruction's field has.
std::size_t field_width(const Description& part, const std::string& instruction, const std::string& field);

Glyph glyph_from_rows(const std::vector<std::string>& rows);

}  // namespace ccbsim
