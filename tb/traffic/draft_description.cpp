#include "traffic/draft_description.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "ccbsim/pins.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

std::string tail_of(const Bits& bits, std::size_t width) {
  std::string tail;
  for (std::size_t place = bits.size() - width; place < bits.size(); ++place) tail += bits[place] ? '1' : '0';
  return tail;
}

/// The length of each block, by its direction data: the most last bits that are all needed to tell the blocks
/// apart, and whose values come by turns.
std::map<std::string, std::size_t> find_blocks(const std::vector<const Bits*>& writes) {
  for (std::size_t width = 4; width > 0; --width) {
    std::map<std::string, std::size_t> blocks;
    std::size_t repeats = 0;
    bool lengths_agree = true;
    for (std::size_t write = 0; write < writes.size(); ++write) {
      const std::string tail = tail_of(*writes[write], width);
      lengths_agree =
          lengths_agree && blocks.emplace(tail, writes[write]->size()).first->second == writes[write]->size();
      if (write > 0 && tail == tail_of(*writes[write - 1], width)) ++repeats;
    }
    if (lengths_agree && blocks.size() > (std::size_t{1} << width) / 2 && repeats * 4 < writes.size()) {
      return blocks;
    }
  }
  std::size_t longest = 0;
  for (const Bits* write : writes) longest = std::max(longest, write->size());
  return {{"", longest}};
}

}  // namespace

std::optional<std::string> draft_description(const std::vector<Frame>& frames) {
  std::array<std::size_t, 256> bits_to{};
  for (const Frame& frame : frames) bits_to[frame.address] += frame.bits.size();
  const auto address = std::max_element(bits_to.begin(), bits_to.end()) - bits_to.begin();
  std::vector<const Bits*> writes;
  for (const Frame& frame : frames) {
    if (frame.address == address && frame.bits.size() >= 8) writes.push_back(&frame.bits);
  }
  if (writes.empty()) return std::nullopt;

  const std::map<std::string, std::size_t> lengths = find_blocks(writes);
  std::size_t total = 0;
  for (const auto& [direction, length] : lengths) total += length - direction.size();
  const std::size_t commons = total <= 4 * max_segments ? 4 : 8;
  const std::size_t dots = total / commons * commons;
  if (dots == 0 || dots > commons * max_segments) return std::nullopt;

  std::vector<std::string> blocks;
  std::size_t next = 0;
  for (const auto& [direction, length] : lengths) {
    const std::size_t first = std::exchange(next, next + length - direction.size());
    const std::string spare = next > dots ? fmt::format(" X*{}", next - dots) : "";
    blocks.push_back(fmt::format(R"(      {{ "bits": "D{}-D{}{}", "dd": "{}" }})", first + 1,
                                 std::min(next, dots), spare, direction));
  }
  return fmt::format(R"({{
  "format": 1,
  "name": "unknown-{0:02X}",
  "source": "drafted by ccbsim identify",
  "bus": {{
    "write": "{0:02X}",
    "tds": "160ns", "tdh": "160ns", "tcp": "160ns", "tcs": "160ns", "tch": "160ns", "t_high": "160ns", "t_low": "160ns"
  }},
  "supply": {{ "vdd": ["4.5V", "5V", "6V"] }},
  "reset": {{ "pin": "INH" }},
  "oscillator": {{ "rc": ["40kHz", "50kHz", "60kHz"], "allowed": ["25kHz", "100kHz"] }},
  "pins": ["S1-S{1}", "COM1-COM{2}"],
  "layout_grade": "inferred",
  "segments": {{ "layouts": [ {{ "commons": {2}, "blocks": [
{3}
  ] }} ] }},
  "fixed": {{ "bias": 3, "frame": "512T" }},
  "facts": [
    {{ "grade": "measured", "fact": "The address and the lengths." }},
    {{ "grade": "inferred", "fact": "The direction data. All else is a placeholder, and control bits show as dots." }}
  ]
}}
)",
                     address, dots / commons, commons, join(blocks, ",\n"));
}

}  // namespace ccbsim
