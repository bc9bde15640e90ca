#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "description/readers.h"
#include "text/quantity.h"

namespace ccbsim {
namespace {

using Change = ControlTables::Change;
constexpr int max_table_bits = 8;

template <class T>
Change assign(T Settings::*setting, T value) {
  return [=](Settings& settings, unsigned /*bits*/) { settings.*setting = value; };
}

Change read_port_mode(const JsonNode& node, std::size_t port) {
  using Mode = PortSetting::Mode;
  const std::optional<int> divider = number_after(node.text(), "clock/");
  if (divider && (*divider < 2 || *divider % 2 != 0)) node.fail("the divider must be even");
  const Mode mode =
      divider ? Mode::clock
              : node.choice<Mode>(
                    {{"low", Mode::low}, {"high", Mode::high}, {"pwm", Mode::pwm}, {"clock/2", Mode::clock}});
  return [=](Settings& settings, unsigned /*bits*/) {
    settings.ports[port].mode = mode;
    settings.ports[port].clock_divider = divider.value_or(2);
  };
}

Change read_second_functions(const JsonNode& node, const Description& description) {
  std::bitset<max_output_pins> selected;
  for (const std::string& word : split(upper(node.text()), " ,")) {
    for (const std::string& name : node.blame([&] { return expand_range(word); })) {
      const OutputPin* pin = description.find_pin(name);
      if (pin == nullptr || !ends_with(pin->name, "/" + name)) {
        node.fail(fmt::format("{} is not the second function of a shared pin", quote(name)));
      }
      selected.set(static_cast<std::size_t>(pin - description.pins.data()));
    }
  }
  return [=](Settings& settings, unsigned /*bits*/) { settings.second_function |= selected; };
}

Change read_held_low(const JsonNode& node, const Description& description) {
  SegmentSet held;
  for (const std::string& word : split(upper(node.text()), " ,")) {
    for (const std::string& name : node.blame([&] { return expand_range(word); })) {
      const OutputPin* pin = description.find_pin(name);
      if (pin == nullptr || !pin->index_as(PinRole::segment)) {
        node.fail(quote(name) + " is not a segment pin");
      }
      held.set(static_cast<std::size_t>(*pin->index_as(PinRole::segment)));
    }
  }
  return [=](Settings& settings, unsigned /*bits*/) { settings.held_low |= held; };
}

Change assign_text(std::string_view Settings::*setting, const JsonNode& node) {
  return [setting, text = std::make_shared<std::string>(node.text())](Settings& settings, unsigned /*bits*/) {
    settings.*setting = *text;
  };
}

std::optional<std::size_t> port_named(std::string_view name, const Description& description) {
  const std::optional<int> number = number_after(name, "P");
  if (!number || *number < 1 || *number > description.count_of(PinRole::port)) return std::nullopt;
  return static_cast<std::size_t>(*number - 1);
}

Change read_change(const JsonNode& node, const Description& description) {
  const auto is = [&](std::string_view key) { return same_name(node.key(), key); };
  if (is("commons")) return assign(&Settings::commons, node.count(1, description.count_of(PinRole::common)));
  if (is("bias")) return assign(&Settings::bias, node.count(1, max_bias));
  if (is("frame")) return assign(&Settings::frame, node.as(parse_cycles));
  if (is("contrast")) return assign(&Settings::contrast, node.number(0.1, 1));
  if (is("sleep")) return assign(&Settings::sleep, node.boolean());
  if (is("key_scan")) return assign(&Settings::key_scan, node.boolean());
  if (is("use")) return read_second_functions(node, description);
  if (is("hold_low")) return read_held_low(node, description);
  if (is("not_modelled")) return assign_text(&Settings::not_modelled, node);
  if (is("assumes")) return assign_text(&Settings::assumes, node);
  if (is("clock")) {
    const bool external = node.choice<bool>({{"rc", false}, {"external", true}});
    if (external && !description.oscillator.external) node.fail("oscillator.external is missing");
    return assign(&Settings::external_clock, external);
  }
  if (is("display")) {
    return assign(
        &Settings::drive,
        node.choice<Drive>({{"on", Drive::showing}, {"off", Drive::all_off}, {"stopped", Drive::stopped}}));
  }
  if (is("standby")) {
    return assign(&Settings::standby_lines,
                  lines_at(read_line_levels(node, description.count_of(PinRole::scan_line), "LH"), 'H'));
  }
  if (is("pwm_period")) {
    const Cycles period = node.as(parse_cycles);
    if (period.count % pwm_steps != 0) node.fail("the period must be a multiple of 64T");
    return assign(&Settings::pwm_period, period);
  }
  if (const auto port = port_named(node.key(), description)) return read_port_mode(node, *port);
  node.fail(unknown_name("setting", node.key(),
                         {"commons", "bias", "frame", "contrast", "sleep", "key_scan", "use", "clock",
                          "display", "standby", "pwm_period", "P1", "hold_low", "not_modelled", "assumes"}));
}

std::vector<Change> read_changes(const JsonNode& node, const Description& description) {
  std::vector<Change> changes;
  Faults::gather(node.members(),
                 [&](const JsonNode& member) { changes.push_back(read_change(member, description)); });
  return changes;
}

/// A table whose bits are simply a number.
Change read_number_target(const JsonNode& node, const Description& description) {
  if (same_name(node.text(), "standby")) {
    return [](Settings& settings, unsigned bits) { settings.standby_lines = bits; };
  }
  const std::vector<std::string> words = split(node.text());
  const bool is_width = words.size() == 2 && same_name(words[1], "width");
  const std::optional<std::size_t> port = is_width ? port_named(words[0], description) : std::nullopt;
  if (!port) node.fail(R"(expected "standby", or a port's width such as "P1 width")");
  return [port](Settings& settings, unsigned bits) {
    settings.ports[*port].pwm_width = static_cast<int>(bits % pwm_steps);
  };
}

void add_row(const JsonNode& node, const Description& description, ControlTables::Table& table) {
  const std::string pattern = join(split(upper(node.key())), "");
  if (pattern.size() != table.bits.size() || pattern.find_first_not_of("01X") != std::string::npos) {
    node.fail(fmt::format("a row's key needs 0, 1 or X for each of the table's {} bits", table.bits.size()));
  }
  const ControlTables::Row row{lines_at(pattern, '1'), ~lines_at(pattern, 'X'),
                               read_changes(node, description)};
  for (const ControlTables::Row& other : table.rows) {
    if (((row.value ^ other.value) & row.cared_for & other.cared_for) == 0) {
      node.fail("this row overlaps an earlier one");
    }
  }
  table.rows.push_back(row);
}

ControlTables::Table read_bits_of_table(const JsonNode& node, Description& description) {
  std::vector<std::string>& names = description.controls.bit_names;
  ControlTables::Table table;
  const BitLayout bits = read_layout(node.at("bits"));
  if (bits.size() > max_table_bits) node.at("bits").fail("a table has eight bits at most");
  for (int position = 0; position < bits.size(); ++position) {
    if (!bits.is_named(position)) node.at("bits").fail("a table's bits must all have names");
    const auto known = std::find(names.begin(), names.end(), bits.at(position));
    table.bits.push_back(static_cast<std::size_t>(known - names.begin()));
    if (known == names.end()) names.push_back(bits.at(position));
  }
  if (names.size() > max_control_bits) node.fail(fmt::format("more than {} control bits", max_control_bits));
  return table;
}

void read_rows(const JsonNode& node, const Description& description, ControlTables::Table& table) {
  node.allow_only({"bits", "rows", "sets"});
  if (const JsonNode* target = node.find("sets")) {
    if (node.find("rows") != nullptr) node.fail(R"(give "rows" or "sets", not both)");
    table.rows.push_back({0, 0, {read_number_target(*target, description)}});
    return;
  }
  Faults::gather(node.at("rows").members(), [&](const JsonNode& row) { add_row(row, description, table); });
  const auto all_zero = [](const ControlTables::Row& row) { return row.value == 0; };
  if (std::none_of(table.rows.begin(), table.rows.end(), all_zero)) {
    node.at("rows").fail("the row of all zeros, which holds after reset, is missing");
  }
}

}  // namespace

std::string read_line_levels(const JsonNode& node, int lines, std::string_view letters) {
  std::string levels = join(split(upper(node.text())), "");
  if (static_cast<int>(levels.size()) != lines || levels.find_first_not_of(letters) != std::string::npos) {
    node.fail(fmt::format("expected one of the letters {} for each of the {} KS lines", letters, lines));
  }
  return levels;
}

unsigned lines_at(std::string_view levels, char letter) {
  unsigned lines = 0;
  for (std::size_t line = 0; line < levels.size(); ++line)
    lines |= (levels[line] == letter ? 1U : 0U) << line;
  return lines;
}

void read_table_bits(const JsonNode& root, Description& description) {
  if (root.find("tables") == nullptr) return;
  if (root.at("tables").items().size() > 64) root.at("tables").fail("more than 64 tables");
  Faults::gather(root.at("tables").items(), [&](const JsonNode& table) {
    ControlTables::Table read = read_bits_of_table(table, description);
    description.controls.tables.push_back(std::move(read));
  });
}

void read_table_rows(const JsonNode& root, Description& description) {
  Faults faults;
  if (const JsonNode* fixed = root.find("fixed")) {
    faults.attempt([&] {
      description.controls.fixed_changes = read_changes(*fixed, description);
      for (const Change& change : description.controls.fixed_changes) change(description.controls.fixed, 0);
    });
  }
  for (std::size_t table = 0; table < description.controls.tables.size(); ++table) {
    faults.attempt([&] {
      read_rows(root.at("tables").items()[table], description, description.controls.tables[table]);
    });
  }
  faults.raise();
}

void require_all_carried(const JsonNode& place, const Description& description, const ControlBits& carried) {
  const std::vector<std::string>& names = description.controls.bit_names;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!carried[i]) place.fail(fmt::format("the control bit {} is missing: a table has it", names[i]));
  }
}

using DriveShape = std::tuple<int, int, Cycles>;  // commons, bias, frame

std::set<DriveShape> drive_shapes(const JsonNode& place, const Description& description,
                                  const Settings& base) {
  std::set<DriveShape> shapes{{base.commons, base.bias, base.frame}};
  for (const ControlTables::Table& table : description.controls.tables) {
    std::set<DriveShape> after_table;
    for (const DriveShape& shape : shapes) {
      for (const ControlTables::Row& row : table.rows) {
        Settings settings;
        std::tie(settings.commons, settings.bias, settings.frame) = shape;
        for (const Change& change : row.changes) change(settings, 0);
        after_table.emplace(settings.commons, settings.bias, settings.frame);
      }
    }
    shapes = after_table;
    if (shapes.size() > 256) place.fail("the tables give more than 256 mixes of commons, bias and frame");
  }
  return shapes;
}

Cycles check_drive_settings(const JsonNode& place, const Description& description, const Settings& base) {
  Cycles longest;
  for (const auto& [commons, bias, frame] : drive_shapes(place, description, base)) {
    for (const auto& [name, set] :
         {std::pair{"commons", commons != 0}, {"bias", bias != 0}, {"frame", frame.count != 0}}) {
      if (!set) place.fail(fmt::format(R"("{}" must be set in "fixed" or in every row of one table)", name));
    }
    if (description.segments && description.segments->layout_for(commons) == nullptr) {
      place.fail(fmt::format("a table sets {} commons, and no layout has that many", commons));
    }
    if (bias == 1 && commons != 1) place.fail("a bias of 1 is static drive, which has one common");
    if (frame.count % (2 * commons) != 0) {
      place.fail(fmt::format("a frame of {}T does not divide into {} half slots", frame.count, 2 * commons));
    }
    longest = std::max(longest, frame);
  }
  return longest;
}

}  // namespace ccbsim
