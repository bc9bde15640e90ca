#include "text/quantity.h"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <initializer_list>

#include "ccbsim/error.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

struct Unit {
  std::string_view name;
  double scale;
};

struct Amount {
  double number;
  std::string unit;  // lower case
};

Amount split_amount(std::string_view text, std::string_view example) {
  const std::string_view trimmed = trim(text);
  double number = 0;
  const auto [end, error] = std::from_chars(trimmed.data(), trimmed.data() + trimmed.size(), number);
  if (error != std::errc() || !std::isfinite(number)) {
    throw InputError(fmt::format("{} does not start with a number; write it like {}", quote(text), example));
  }
  if (number < 0) throw InputError(fmt::format("{} is negative", quote(text)));
  const std::string unit = lower(trim(trimmed.substr(static_cast<std::size_t>(end - trimmed.data()))));
  if (unit.empty()) throw InputError(fmt::format("{} has no unit; write it like {}", quote(text), example));
  if (unit[0] == ',') {
    throw InputError(fmt::format(
        "the comma in {} could mark decimals or thousands; use a point, and no separator", quote(text)));
  }
  return {number, unit};
}

double scaled(const Amount& amount, std::initializer_list<Unit> units, std::string_view choices) {
  for (const Unit& unit : units) {
    if (amount.unit == unit.name) return amount.number * unit.scale;
  }
  throw InputError(fmt::format("unknown unit {}; use {}", quote(amount.unit), choices));
}

}  // namespace

Span parse_span(std::string_view text) {
  const Amount amount = split_amount(text, R"("30ms" or "4800T")");
  if (amount.unit == "t") return Span::periods(amount.number);
  const double picoseconds = scaled(amount,
                                    {{"h", 3600e12},
                                     {"min", 60e12},
                                     {"s", 1e12},
                                     {"ms", 1e9},
                                     {"us", 1e6},
                                     {"\u00B5s", 1e6},
                                     {"\u03BCs", 1e6},
                                     {"ns", 1e3},
                                     {"ps", 1}},
                                    "h, min, s, ms, us, ns, ps or T");
  if (picoseconds > static_cast<double>(max_simulated_time.count())) {
    throw InputError(fmt::format("{} is past the limit of 1000 hours of simulated time", quote(text)));
  }
  return Time(std::llround(picoseconds));
}

Time parse_time(std::string_view text) {
  const Span span = parse_span(text);
  if (span.in_periods()) throw InputError("this time cannot be given in T; use s, ms, us or ns");
  return span.at(Hertz(1));
}

Cycles parse_cycles(std::string_view text) {
  const Amount amount = split_amount(text, R"("4800T")");
  if (amount.unit != "t" || amount.number != std::floor(amount.number) || amount.number < 1 ||
      amount.number > 1e6) {
    throw InputError(fmt::format("{} is not a whole number of periods from 1T to 1000000T", quote(text)));
  }
  return {static_cast<std::int64_t>(amount.number)};
}

Volts parse_volts(std::string_view text) {
  const double volts = scaled(split_amount(text, R"("3.3V")"), {{"v", 1}, {"mv", 1e-3}}, "V or mV");
  if (volts > 100) throw InputError(fmt::format("{} is past the limit of 100 V", quote(text)));
  return {volts};
}

Hertz parse_frequency(std::string_view text) {
  return Hertz(
      scaled(split_amount(text, R"("300kHz")"), {{"hz", 1}, {"khz", 1e3}, {"mhz", 1e6}}, "Hz, kHz or MHz"));
}

std::vector<std::uint8_t> parse_bytes(std::string_view text) {
  std::vector<std::uint8_t> bytes;
  for (const std::string& word : split(trim(text), " \t\r\n,;{}")) {
    std::string digits = lower(word);
    if (starts_with(digits, "0x")) {
      digits.erase(0, 2);
    } else if (ends_with(digits, "h")) {
      digits.pop_back();
    } else if (digits.size() != 2) {
      digits.clear();  // "5" or "255" may be meant as decimal
    }
    const std::optional<long long> value = whole_number(digits, 16);
    if (!value || *value < 0 || *value > 0xFF) {
      throw InputError(
          fmt::format("{} is not a byte; write two hexadecimal digits, like 1F or 0x1f", quote(word)));
    }
    bytes.push_back(static_cast<std::uint8_t>(*value));
  }
  return bytes;
}

std::uint8_t parse_byte(std::string_view text) {
  const std::vector<std::uint8_t> bytes = parse_bytes(text);
  if (bytes.size() != 1) throw InputError(fmt::format("{} is not one byte", quote(text)));
  return bytes[0];
}

Bits parse_bits(std::string_view text) {
  Bits bits;
  for (const char digit : join(split(trim(text), " \t\r\n,_"), "")) {
    if (digit != '0' && digit != '1') throw InputError(fmt::format("{} has more than 0 and 1", quote(text)));
    bits.push_back(digit == '1');
  }
  return bits;
}

Bits bits_of(const std::vector<std::uint8_t>& bytes) {
  Bits bits;
  bits.reserve(bytes.size() * 8);
  for (const unsigned byte : bytes) {
    for (unsigned bit = 0; bit < 8; ++bit) bits.push_back((byte >> bit & 1U) != 0);
  }
  return bits;
}

std::string hex_text(const Bits& bits) {
  std::vector<std::string> words;
  std::size_t next = 0;
  while (next + 8 <= bits.size()) {
    unsigned byte = 0;
    for (unsigned bit = 0; bit < 8; ++bit) byte |= (bits[next++] ? 1U : 0U) << bit;
    words.push_back(fmt::format("{:02X}", byte));
  }
  if (next < bits.size()) words.emplace_back("+");
  while (next < bits.size()) words.back() += bits[next++] ? '1' : '0';
  return join(words, " ");
}

}  // namespace ccbsim
