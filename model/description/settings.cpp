#include "description/settings.h"

#include <algorithm>

#include <fmt/format.h>

#include "text/strings.h"

namespace ccbsim {
namespace {

unsigned table_value(const ControlTables::Table& table, const ControlBits& bits) {
  unsigned value = 0;
  for (std::size_t i = 0; i < table.bits.size(); ++i) value |= (bits[table.bits[i]] ? 1U : 0U) << i;
  return value;
}

const ControlTables::Row* row_for(const ControlTables::Table& table, unsigned value) {
  for (const ControlTables::Row& row : table.rows) {
    if ((value & row.cared_for) == row.value) return &row;
  }
  return nullptr;
}

}  // namespace

std::vector<ControlTables::Link> ControlTables::links_of(const BitLayout& layout) const {
  std::vector<Link> links;
  for (int position = 0; position < layout.size(); ++position) {
    const auto name = std::find(bit_names.begin(), bit_names.end(), layout.at(position));
    if (name != bit_names.end()) {
      links.push_back({position, static_cast<std::size_t>(name - bit_names.begin())});
    }
  }
  return links;
}

Settings ControlTables::evaluate(const ControlBits& bits, Settings base) const {
  for (const Table& table : tables) {
    const unsigned value = table_value(table, bits);
    const Row* row = row_for(table, value);
    if (row == nullptr) continue;
    for (const Change& change : row->changes) change(base, value);
  }
  return base;
}

std::string ControlTables::reserved_value(const ControlBits& bits) const {
  for (const Table& table : tables) {
    if (row_for(table, table_value(table, bits)) != nullptr) continue;
    std::vector<std::string> values;
    for (const std::size_t place : table.bits) values.emplace_back(bits[place] ? "1" : "0");
    return join(names_of(table), " ") + " = " + join(values, " ");
  }
  return {};
}

ControlTables::Culprit ControlTables::culprit(const ControlBits& bits,
                                              const std::function<bool(const Settings&)>& holds) const {
  Culprit found;
  ControlBits fewest = ~ControlBits{};
  for (const Table& table : tables) {
    for (unsigned value = 0; value >> table.bits.size() == 0; ++value) {
      ControlBits tried = bits;
      for (std::size_t i = 0; i < table.bits.size(); ++i) tried[table.bits[i]] = (value >> i & 1U) != 0;
      if ((tried ^ bits).count() >= fewest.count() || row_for(table, value) == nullptr ||
          holds(evaluate(tried, fixed))) {
        continue;
      }
      fewest = tried ^ bits;
      found.table = &table;
    }
  }
  if (found.table == nullptr) return found;

  const auto spelled = [&](const ControlBits& values) {
    std::vector<std::string> words;
    for (const std::size_t place : found.table->bits) {
      if (fewest[place]) words.push_back(fmt::format("{}={:d}", bit_names[place], values[place]));
    }
    return join(words, " ");
  };
  return {found.table, spelled(bits), spelled(~bits)};
}

std::vector<std::string> ControlTables::names_of(const Table& table) const {
  std::vector<std::string> names;
  for (const std::size_t place : table.bits) names.push_back(bit_names[place]);
  return names;
}

ControlBits with_transfer(ControlBits control, const Bits& transfer, const BitLayout& layout,
                          const std::vector<ControlTables::Link>& links) {
  for (const ControlTables::Link& link : links)
    control[link.control_bit] = layout.bit_in(transfer, link.position);
  return control;
}

}  // namespace ccbsim
