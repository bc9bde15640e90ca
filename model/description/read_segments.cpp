#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "description/readers.h"
#include "text/quantity.h"

namespace ccbsim {
namespace {

SegmentBlock read_block(const JsonNode& node, const Description& description,
                        std::vector<bool>& dots_carried) {
  node.allow_only({"bits", "dd", "optional", "shortest"});
  const JsonNode& bits = node.at("bits");
  SegmentBlock block;
  if (const JsonNode* direction = node.find("dd")) {
    for (const bool digit : direction->blame([&] { return parse_bits(direction->text()); }))
      block.direction += digit ? '1' : '0';
  }
  block.layout = bits.blame([&] { return BitLayout(bits.text() + " " + block.direction); });
  block.optional = node.find("optional") != nullptr && node.at("optional").boolean();
  block.control_links = description.controls.links_of(block.layout);

  const std::vector<std::string>& control_names = description.controls.bit_names;
  for (int position = 0; position < block.layout.size(); ++position) {
    const std::string& name = block.layout.at(position);
    if (!block.layout.is_named(position) ||
        std::count(control_names.begin(), control_names.end(), name) != 0) {
      continue;
    }
    const std::optional<int> number = number_after(name, "D");
    if (!number) bits.fail(unknown_name("bit", name, control_names) + " (a control bit needs a table)");
    const auto index = static_cast<std::size_t>(*number - 1);
    if (index >= dots_carried.size()) {
      bits.fail(fmt::format("{} is no dot: the pins give D1 to D{}", name, dots_carried.size()));
    }
    if (dots_carried[index]) bits.fail(fmt::format("{} overlaps an earlier block", name));
    dots_carried[index] = true;
    block.data.push_back({position, index});
  }
  // Only display bits may be left out.
  const int size = block.layout.size();
  const int needed = block.control_links.empty() ? static_cast<int>(block.direction.size())
                                                 : size - block.control_links.front().position;
  block.shortest =
      node.find("shortest") != nullptr ? node.at("shortest").count(std::max(needed, 1), size) : size;
  return block;
}

std::vector<int> read_order(const JsonNode* node, int commons) {
  std::vector<int> rising(static_cast<std::size_t>(commons));
  std::iota(rising.begin(), rising.end(), 0);
  if (node == nullptr) return rising;
  std::vector<int> order;
  for (const std::string& name : split(node->text(), " ,"))
    order.push_back(number_after(name, "COM").value_or(0) - 1);
  if (!std::is_permutation(order.begin(), order.end(), rising.begin(), rising.end())) {
    node->fail(fmt::format("name each of COM1 to COM{} once", commons));
  }
  return order;
}

SegmentLayout read_segment_layout(const JsonNode& node, const Description& description) {
  node.allow_only({"commons", "order", "blocks"});
  SegmentLayout layout;
  layout.commons = node.at("commons").count(1, description.count_of(PinRole::common));
  layout.order = read_order(node.find("order"), layout.commons);
  for (int segment = 0; segment < description.count_of(PinRole::segment); ++segment) {
    const OutputPin* pin = description.find_pin("S" + std::to_string(segment + 1));
    if (pin->index_as(PinRole::common).value_or(max_commons) >= layout.commons) {
      layout.segments.push_back(segment);
    }
  }

  const JsonNode& blocks = node.at("blocks");
  if (blocks.items().empty() || blocks.items().size() > max_blocks) {
    blocks.fail("a layout has 1 to 32 blocks");
  }
  std::vector<bool> dots_carried(layout.dots());
  ControlBits controls_carried;
  Faults::gather(blocks.items(), [&](const JsonNode& block) {
    layout.blocks.push_back(read_block(block, description, dots_carried));
    for (const ControlTables::Link& link : layout.blocks.back().control_links) {
      if (controls_carried[link.control_bit]) {
        block.at("bits").fail(description.controls.bit_names[link.control_bit] +
                              " overlaps an earlier block");
      }
      controls_carried.set(link.control_bit);
    }
  });
  const auto missing = std::find(dots_carried.begin(), dots_carried.end(), false);
  Faults::gather({[&] {
                    if (missing != dots_carried.end()) {
                      blocks.fail(fmt::format("D{} is missing", missing - dots_carried.begin() + 1));
                    }
                  },
                  [&] { require_all_carried(blocks, description, controls_carried); }});
  return layout;
}

/// The chip knows a block by its last bits alone. Two duties may share those only if a table tells them
/// apart.
void check_direction_data(const JsonNode& layouts, const SegmentFacts& facts, bool table_sets_duty) {
  const std::size_t width = facts.layouts.front().blocks.front().direction.size();
  std::set<std::string> seen;
  for (std::size_t duty = 0; duty < facts.layouts.size(); ++duty) {
    if (table_sets_duty) seen.clear();
    const SegmentBlock* block = facts.layouts[duty].blocks.data();
    for (const JsonNode& node : layouts.items()[duty].at("blocks").items()) {
      const JsonNode& place = node.find("dd") != nullptr ? node.at("dd") : node;
      if (block->direction.size() != width) {
        place.fail(fmt::format("the first block's direction data has {} bits", width));
      }
      if (!seen.insert(block->direction).second) place.fail("an earlier block has the same direction data");
      ++block;
    }
  }
}

}  // namespace

SegmentFacts read_segments(const JsonNode& node, const Description& description) {
  SegmentFacts facts;
  const auto read_layouts = [&](const JsonNode& layouts) {
    if (layouts.items().empty() || layouts.items().size() > max_commons) {
      layouts.fail("give one layout for each duty");
    }
    Faults::gather(layouts.items(), [&](const JsonNode& layout) {
      facts.layouts.push_back(read_segment_layout(layout, description));
    });
    check_direction_data(layouts, facts, description.controls.evaluate({}, {}).commons != 0);
  };
  read_members(node, {{"update_within", into(facts.update_within, parse_time), Member::optional},
                      {"layouts", read_layouts}});
  return facts;
}

}  // namespace ccbsim
