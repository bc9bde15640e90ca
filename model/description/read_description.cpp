#include <fmt/format.h>

#include <algorithm>

#include "description/readers.h"
#include "text/quantity.h"

namespace ccbsim {
namespace {

double magnitude(Volts volts) { return volts.value; }
double magnitude(Hertz frequency) { return frequency.value(); }

/// [min, max] or [min, typ, max].
template <class Parser>
auto read_rising(const JsonNode& node, std::size_t count, Parser parser) {
  if (node.items().size() != count)
    node.fail(count == 2 ? "expected [min, max]" : "expected [min, typ, max]");
  std::vector<decltype(parser(""))> values;
  for (const JsonNode& item : node.items()) {
    values.push_back(item.as(parser));
    if (values.size() > 1 && magnitude(values.back()) < magnitude(values[values.size() - 2])) {
      item.fail("this is less than the value before it");
    }
  }
  return values;
}

template <class Parser>
auto read_range(const JsonNode& node, Parser parser) {
  const auto values = read_rising(node, 2, parser);
  return Range<decltype(parser(""))>{values[0], values[1]};
}

template <class Parser>
auto read_spread(const JsonNode& node, Parser parser) {
  const auto values = read_rising(node, 3, parser);
  return Spread<decltype(parser(""))>{values[0], values[1], values[2]};
}

Grade read_grade(const JsonNode& node) {
  return node.choice<Grade>({{"datasheet", Grade::datasheet},
                             {"sibling", Grade::sibling},
                             {"measured", Grade::measured},
                             {"inferred", Grade::inferred}});
}

BusFacts read_bus(const JsonNode& node) {
  node.allow_only(
      {"write", "read", "three_wire", "tds", "tdh", "tcp", "tcs", "tch", "t_high", "t_low", "tdc"});
  BusFacts bus;
  bus.write_address = node.at("write").as(parse_byte);
  if (const JsonNode* read = node.find("read")) {
    bus.read_address = read->as(parse_byte);
    if (bus.read_address == bus.write_address) read->fail("this is the write address too");
  }
  if (const JsonNode* three_wire = node.find("three_wire")) bus.three_wire = three_wire->boolean();
  for (const auto& [key, limit] : {std::pair{"tds", &bus.tds},
                                   {"tdh", &bus.tdh},
                                   {"tcp", &bus.tcp},
                                   {"tcs", &bus.tcs},
                                   {"tch", &bus.tch},
                                   {"t_high", &bus.t_high},
                                   {"t_low", &bus.t_low},
                                   {"tdc", &bus.tdc}}) {
    *limit = node.at(key).as(parse_time);
  }
  return bus;
}

SupplyFacts read_supply(const JsonNode& node) {
  node.allow_only({"vdd", "vlcd"});
  SupplyFacts supply{read_spread(node.at("vdd"), parse_volts), std::nullopt};
  if (const JsonNode* vlcd = node.find("vlcd")) {
    vlcd->allow_only({"range", "min_with_contrast", "min_swing", "max_vlcd4"});
    supply.vlcd = {read_range(vlcd->at("range"), parse_volts), vlcd->at("min_with_contrast").as(parse_volts),
                   vlcd->at("min_swing").as(parse_volts), vlcd->at("max_vlcd4").as(parse_volts)};
  }
  return supply;
}

ResetFacts read_reset(const JsonNode& node, int scan_lines) {
  node.allow_only({"pin", "vdet", "min_ramp", "scan_lines"});
  ResetFacts reset;
  if (const JsonNode* pin = node.find("pin")) {
    reset.pin = pin->choice<ResetPin>({{"INH", ResetPin::inh}, {"RES", ResetPin::res}});
  }
  if (const JsonNode* vdet = node.find("vdet")) {
    reset.vdet = read_spread(*vdet, parse_volts);
    reset.min_ramp = node.at("min_ramp").as(parse_time);
  }
  if (const JsonNode* lines = node.find("scan_lines")) {
    const std::string levels = read_line_levels(*lines, scan_lines, "LHX");
    reset.scan_lines_high = lines_at(levels, 'H');
    reset.scan_lines_undefined = lines_at(levels, 'X');
  }
  return reset;
}

OscillatorFacts read_oscillator(const JsonNode& node) {
  node.allow_only({"rc", "allowed", "external", "external_duty"});
  OscillatorFacts oscillator;
  oscillator.rc = read_spread(node.at("rc"), parse_frequency);
  oscillator.allowed = read_range(node.at("allowed"), parse_frequency);
  if (const JsonNode* external = node.find("external")) {
    oscillator.external = read_range(*external, parse_frequency);
    const JsonNode& duty = node.at("external_duty");
    if (duty.items().size() != 2) duty.fail("expected [min, max]");
    const double least = duty.items()[0].number(0, 1);
    oscillator.external_duty = {least, duty.items()[1].number(least, 1)};
  }
  return oscillator;
}

KeyFacts read_keys(const JsonNode& node) {
  node.allow_only({"inputs", "pulses", "request_after", "mode_replaces_sa"});
  KeyFacts keys;
  keys.inputs = node.at("inputs").count(1, max_key_inputs);
  for (const JsonNode& pulse : node.at("pulses").items()) keys.pulses.push_back(pulse.as(parse_cycles));
  keys.request_after = node.at("request_after").as(parse_cycles);
  if (keys.request_after <= keys.scan_period() * 2) {
    node.at("request_after").fail(fmt::format("two scans alone take {}T", keys.scan_period().count * 2));
  }
  keys.mode_replaces_sa = node.at("mode_replaces_sa").boolean();
  return keys;
}

void add_pin(const JsonNode& place, const std::string& name, Description& description) {
  OutputPin pin{name, {}};
  for (const std::string& function_name : split(name, "/")) {
    const std::optional<PinFunction> function = parse_pin_function(function_name);
    if (!function) {
      place.fail(fmt::format("{} is none of S1-S{}, COM1-COM{}, KS1-KS{} and P1-P{}", quote(function_name),
                             max_segments, max_commons, max_scan_lines, max_ports));
    }
    if (description.find_pin(function_name) != nullptr) place.fail(function_name + " stands twice");
    if (pin.index_as(function->role)) place.fail("a shared pin's functions must differ in kind");
    pin.functions.push_back(*function);
  }
  if (pin.functions.empty() || pin.functions.size() > 2) place.fail("a pin has one function or two");
  description.pins.push_back(pin);
}

void read_pins(const JsonNode& node, Description& description) {
  for (const JsonNode& item : node.items()) {
    for (const std::string& name : item.blame([&] { return expand_range(upper(trim(item.text()))); })) {
      add_pin(item, name, description);
    }
  }
  for (const auto& [prefix, role] : {std::pair{"S", PinRole::segment},
                                     {"COM", PinRole::common},
                                     {"KS", PinRole::scan_line},
                                     {"P", PinRole::port}}) {
    const bool essential = role == PinRole::segment || role == PinRole::common;
    for (int number = std::max(description.count_of(role), essential ? 1 : 0); number > 0; --number) {
      const std::string name = prefix + std::to_string(number);
      if (description.find_pin(name) == nullptr) node.fail(name + " is missing");
    }
  }
  if (description.count_of(PinRole::scan_line) != description.keys.lines()) {
    node.fail(fmt::format("there are {} KS pins, but keys.pulses has {} entries",
                          description.count_of(PinRole::scan_line), description.keys.lines()));
  }
}

void read_shape(const JsonNode& root, Description& description) {
  const JsonNode* dot_matrix = root.find("dot_matrix");
  if ((dot_matrix == nullptr) == (root.find("segments") == nullptr))
    root.fail(R"(give either "dot_matrix" or "segments")");
  Settings& fixed = description.controls.fixed;
  if (dot_matrix != nullptr) {
    description.dot_matrix = read_dot_matrix(*dot_matrix, description);
    description.longest_frame = check_drive_settings(root, description, fixed);
    return;
  }
  description.segments = read_segments(root.at("segments"), description);
  for (const SegmentLayout& layout : description.segments->layouts) {
    fixed.commons = layout.commons;
    description.longest_frame =
        std::max(description.longest_frame, check_drive_settings(root, description, fixed));
  }
  fixed.commons = description.segments->layouts.front().commons;
}

}  // namespace

BitLayout read_layout(const JsonNode& node) {
  return node.blame([&] { return BitLayout(node.text()); });
}

Description read_description(const JsonNode& root) {
  root.require_format(1);
  root.allow_only({"format", "name", "summary", "source", "bus", "supply", "reset", "oscillator", "keys",
                   "pins", "layout_grade", "dot_matrix", "segments", "fixed", "tables", "facts"});
  Description description;
  description.name = root.at("name").text();
  if (const JsonNode* summary = root.find("summary")) description.summary = summary->text();
  if (const JsonNode* source = root.find("source")) description.source = source->text();
  description.bus = read_bus(root.at("bus"));
  description.supply = read_supply(root.at("supply"));
  description.oscillator = read_oscillator(root.at("oscillator"));
  if (const JsonNode* keys = root.find("keys")) description.keys = read_keys(*keys);
  if (description.bus.read_address.has_value() != (description.keys.keys() > 0)) {
    root.at("bus").fail(R"(a part has a "read" address exactly if it has "keys")");
  }
  description.reset = read_reset(root.at("reset"), description.keys.lines());
  read_pins(root.at("pins"), description);
  read_control_tables(root, description);
  description.layout_grade = read_grade(root.at("layout_grade"));

  read_shape(root, description);

  if (const JsonNode* facts = root.find("facts")) {
    for (const JsonNode& fact : facts->items()) {
      fact.allow_only({"grade", "fact"});
      description.facts.push_back({read_grade(fact.at("grade")), fact.at("fact").text()});
    }
  }
  return description;
}

}  // namespace ccbsim
