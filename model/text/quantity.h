#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ccbsim/finding.h"
#include "ccbsim/units.h"

/// Quantities as people type them: any letter case, either µ, with or without a space. Each function throws
/// InputError, naming the cause, when the text is ambiguous or no such quantity.
namespace ccbsim {

Span parse_span(std::string_view text);  ///< "108us", "4800T"
Time parse_time(std::string_view text);  ///< As parse_span, but without T
Cycles parse_cycles(std::string_view text);
Volts parse_volts(std::string_view text);
Hertz parse_frequency(std::string_view text);

/// Hexadecimal bytes: "FF 1F", "0xff, 0x1f", "{0xFF,0x1F};", "42H".
std::vector<std::uint8_t> parse_bytes(std::string_view text);
std::uint8_t parse_byte(std::string_view text);
/// "0101 1", in wire order.
Bits parse_bits(std::string_view text);

/// Wire order: each byte's least significant bit first.
Bits bits_of(const std::vector<std::uint8_t>& bytes);
/// "FF 1F 41", with any bits past the last whole byte after a '+'.
std::string hex_text(const Bits& bits);

}  // namespace ccbsim
