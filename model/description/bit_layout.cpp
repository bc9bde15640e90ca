#include "description/bit_layout.h"

#include <fmt/format.h>

#include <algorithm>

#include "ccbsim/error.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

std::string stem_of(const std::string& name) { return name.substr(0, name.find_first_of("0123456789")); }

std::vector<std::string> expand_word(const std::string& word) {
  if (const std::size_t star = word.find('*'); star != std::string::npos) {
    const std::string repeated = word.substr(0, star);
    const std::optional<int> times = number_after(word.substr(star), "*");
    if ((repeated != "0" && repeated != "1" && repeated != "X") || !times || *times > BitLayout::max_size) {
      throw InputError(fmt::format("{} is not a repeat such as 0*14 or X*3", quote(word)));
    }
    std::vector<std::string> names(static_cast<std::size_t>(*times), repeated);
    return names;
  }
  if (word.find_first_not_of("01") != std::string::npos) return expand_range(word);
  std::vector<std::string> fixed;
  for (const char digit : word) fixed.emplace_back(1, digit);
  return fixed;
}

}  // namespace

std::vector<std::string> expand_range(const std::string& word) {
  const std::size_t dash = word.find('-');
  if (dash == std::string::npos) return {word};
  const std::string stem = stem_of(word);
  const std::optional<int> first = number_after(word.substr(0, dash), stem);
  const std::optional<int> last = number_after(word.substr(dash + 1), stem);
  if (!first || !last || *last < *first || *last - *first > BitLayout::max_size) {
    throw InputError(fmt::format("{} is not a range such as D1-D44", quote(word)));
  }
  std::vector<std::string> names;
  for (int number = *first; number <= *last; ++number) names.push_back(stem + std::to_string(number));
  return names;
}

BitLayout::BitLayout(std::string_view text) : text_(text) {
  for (const std::string& word : split(upper(text), " \t,")) {
    for (const std::string& name : expand_word(word)) {
      const bool seen = std::find(bits_.begin(), bits_.end(), name) != bits_.end();
      bits_.push_back(name);
      if (size() > max_size) throw InputError(fmt::format("more than {} bits", max_size));
      if (!is_named(size() - 1)) continue;
      if (seen) throw InputError(fmt::format("the bit {} stands twice", quote(name)));
      if (stem_of(name).empty() ||
          name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/_") != std::string::npos) {
        throw InputError(fmt::format("{} is not a bit's name", quote(name)));
      }
    }
  }
  if (bits_.empty()) throw InputError("there are no bits");
}

BitLayout::Field BitLayout::field(std::string_view name) const {
  Field numbered;
  for (int position = 0; position < size(); ++position) {
    if (!is_named(position)) continue;
    if (same_name(at(position), name)) return {position};
    if (number_after(at(position), name)) numbered.push_back(position);
  }
  std::sort(numbered.begin(), numbered.end(),
            [&](int a, int b) { return number_after(at(a), name) < number_after(at(b), name); });
  return numbered;
}

std::vector<std::string> BitLayout::field_names() const {
  std::vector<std::string> names;
  for (int position = 0; position < size(); ++position) {
    if (!is_named(position)) continue;
    std::string name = stem_of(at(position));
    if (!number_after(at(position), name) || std::count(bits_.begin(), bits_.end(), name) != 0) {
      name = at(position);
    }
    // W10 is bit 0 of W1, but DG10 belongs to the DG that has a DG1.
    if (at(position).size() == name.size() + 2 && std::count(bits_.begin(), bits_.end(), name + "1") == 0) {
      name = at(position).substr(0, name.size() + 1);
    }
    if (std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
  }
  return names;
}

Bits BitLayout::blank() const {
  Bits bits;
  for (const std::string& name : bits_) bits.push_back(name == "1");
  return bits;
}

std::uint64_t BitLayout::read(const Bits& bits, const Field& field) const {
  std::uint64_t value = 0;
  for (auto position = field.rbegin(); position != field.rend(); ++position) {
    value = value << 1U | (bit_in(bits, *position) ? 1U : 0U);
  }
  return value;
}

void BitLayout::write(Bits& bits, const Field& field, std::uint64_t value) const {
  for (const int position : field) {
    bits[bits.size() - bits_.size() + static_cast<std::size_t>(position)] = (value & 1U) != 0;
    value >>= 1U;
  }
}

std::string BitLayout::describe(const Bits& bits) const {
  std::vector<std::string> words;
  for (const std::string& name : field_names()) {
    const Field positions = field(name);
    const std::uint64_t value = read(bits, positions);
    words.push_back(positions.size() > 4 ? fmt::format("{}={:02X}H", name, value)
                                         : fmt::format("{}={}", name, value));
  }
  return join(words, " ");
}

}  // namespace ccbsim
