#include <algorithm>
#include <cmath>

#include "board/rig.h"
#include "observe/dot_name.h"
#include "observe/glass_artwork.h"
#include "rules/rule_book.h"
#include "scenario/run.h"
#include "scenario/step_reader.h"
#include "text/quantity.h"

namespace ccbsim {
namespace {

std::string list_text(const std::vector<std::string>& names) {
  return "[" + printable(join(names, ", ")) + "]";
}

std::vector<std::string> missing_from(const std::vector<std::string>& names,
                                      const std::vector<std::string>& all) {
  std::vector<std::string> missing;
  std::copy_if(all.begin(), all.end(), std::back_inserter(missing), [&](const std::string& name) {
    return std::find(names.begin(), names.end(), name) == names.end();
  });
  return missing;
}

std::string label_of(const JsonNode& node) {
  const JsonNode* label = node.find("label");
  return label != nullptr ? label->text() : "";
}

void compare_lit(Run& run, const std::vector<std::string>& expected, const std::vector<std::string>& seen) {
  const std::vector<std::string> dark = missing_from(seen, expected);
  const std::vector<std::string> extra = missing_from(expected, seen);
  if (dark.empty() && extra.empty()) return;
  const auto some = [](std::vector<std::string> names) {
    constexpr std::size_t most = 12;
    if (names.size() > most) {
      const std::size_t rest = names.size() - most;
      names.resize(most);
      names.push_back(fmt::format("and {} more", rest));
    }
    return list_text(names);
  };
  run.fail("lit " + some(expected), fmt::format("{}{}{}", dark.empty() ? "" : "dark " + some(dark),
                                                dark.empty() || extra.empty() ? "" : " and ",
                                                extra.empty() ? "" : "also lit " + some(extra)));
}

TimedAction read_glass(const JsonNode& node, const StepContext& context) {
  node.allow_only({"text", "lit", "icons"});
  const std::optional<Glass> glass = context.board.glass;
  const bool has_digits = glass && !glass->artwork().digits.empty();
  std::optional<std::string> text;
  if (const JsonNode* given = node.find("text")) {
    if (!context.part.dot_matrix && !has_digits)
      given->fail(R"(a segment part shows text only on the digits of a "glass")");
    text = given->text();
  }
  std::optional<std::vector<std::string>> icons;
  if (const JsonNode* given = node.find("icons")) {
    if (!glass) given->fail(R"(icons need a "glass")");
    icons.emplace();
    for (const JsonNode* icon : given->one_or_many()) {
      icons->push_back(icon->as([&](std::string_view name) { return glass->artwork().icon(name).name; }));
    }
  }
  std::optional<std::vector<std::string>> lit;
  if (const JsonNode* given = node.find("lit")) {
    lit.emplace();
    for (const JsonNode* dot : given->one_or_many()) {
      lit->push_back(
          to_string(dot->as([&](std::string_view name) { return parse_dot(name, context.part); })));
    }
  }
  return {[=](Run& run) {
    const Picture picture = run.bench.watch();
    if (text && picture.text != text && !(has_digits && glass->artwork().can_be_read_as(picture, *text))) {
      run.fail("text " + quote(*text), quote(picture.text.value_or("")));
    }
    if (icons) compare_lit(run, *icons, picture.icons);
    if (lit) compare_lit(run, *lit, picture.lit());
  }};
}

TimedAction read_key_data(const JsonNode& node, const StepContext& context) {
  node.allow_only({"keys", "sleep"});
  std::optional<std::vector<std::string>> keys;
  if (const JsonNode* given = node.find("keys")) keys = context.read_keys(*given);
  std::optional<bool> sleep;
  if (const JsonNode* given = node.find("sleep")) sleep = given->boolean();
  return {[=](Run& run) {
    const std::optional<KeyRead>& read = run.bench.rig().recorder.last_key_read;
    if (!read) return run.fail(keys ? "keys " + list_text(*keys) : "a key read", "no key read so far");
    if (keys && read->keys != *keys) run.fail("keys " + list_text(*keys), list_text(read->keys));
    if (sleep && read->sleep != *sleep)
      run.fail(fmt::format("sleep {}", *sleep), fmt::format("{}", read->sleep));
  }};
}

TimedAction read_finding(const JsonNode& node, const StepContext& /*context*/) {
  node.allow_only({"finding"});
  const Rule rule = node.at("finding").as(rule_named).rule;
  return {[rule](Run& run) { run.expect_finding(rule); }};
}

std::string level_text(const PinLevel& level) {
  return level.logic ? fmt::format("{:d}", *level.logic) : to_string(level.volts);
}

TimedAction read_edge(const JsonNode& node, const std::string& pin, const StepContext& context) {
  node.allow_only({"pin", "becomes", "between", "label"});
  const bool high = node.at("becomes").boolean();
  const JsonNode& window = node.at("between");
  if (window.items().size() != 2) window.fail("expected [from, to]");
  const Span from = context.read_span(window.items()[0]);
  const Span to = context.read_span(window.items()[1]);
  if (to.at(context.oscillator()) < from.at(context.oscillator()))
    window.fail("the window ends before it begins");

  return {[=, label = label_of(node)](Run& run) {
            PinProbe& probe = run.bench.rig().probe;
            const Time earliest = run.bench.time_of(from);
            const Time latest = run.bench.time_of(to);
            const bool there_already = probe.level(pin).logic == high;
            // The step before may have moved the pin in this very instant.
            if (there_already && earliest == Time{} && !probe.oscillates(pin)) return;
            const std::string expected = fmt::format("{} to become {:d} between {} and {}", pin, high,
                                                     run.time_text(earliest), run.time_text(latest));
            const std::optional<Time> after = run.bench.wait_for(pin, high, latest);
            if (!after) {
              return run.fail(expected, there_already
                                            ? fmt::format("no such edge; it was {:d} from the start", high)
                                            : "no such edge");
            }
            run.note_measurement(label, fmt::format("{} {} after", pin, high ? "rose" : "fell"), *after);
            if (*after < earliest) run.fail(expected, "the edge after " + run.time_text(*after));
          },
          from};
}

TimedAction read_hold(const JsonNode& node, const std::string& pin, const StepContext& context) {
  node.allow_only({"pin", "stays", "for"});
  const bool high = node.at("stays").boolean();
  const Span length = context.read_span(node.at("for"));
  return {[=](Run& run) {
            PinProbe& probe = run.bench.rig().probe;
            const Time start = run.bench.now();
            const Time end = start + run.bench.time_of(length);
            if (!probe.run_until(
                    pin, [&](const PinLevel& level) { return level.logic != high; }, end))
              return;
            run.fail(fmt::format("{} to stay {:d} for {}", pin, high, run.time_text(end - start)),
                     fmt::format("{} after {}", level_text(probe.level(pin)),
                                 run.time_text(run.bench.now() - start)));
            run.bench.wait(end - run.bench.now());
          },
          length};
}

TimedAction read_period(const JsonNode& node, const std::string& pin, const StepContext& context) {
  node.allow_only({"pin", "period", "duty", "label"});
  const Span period = context.read_span(node.at("period"));
  std::optional<double> duty;
  if (const JsonNode* given = node.find("duty")) duty = given->number(0, 1);
  return {[=, label = label_of(node)](Run& run) {
            const Time wanted = run.bench.time_of(period);
            const std::string expected = fmt::format("a period of {} on {}", run.time_text(wanted), pin);
            const Time patience =
                std::max(wanted, run.bench.time_of(run.bench.rig().board.part().longest_frame)) * 3;
            const std::optional<Pulse> pulse = run.bench.measure_pulse(pin, patience);
            if (!pulse) return run.fail(expected, "no whole period in " + run.time_text(patience));
            run.note_measurement(label, pin + " has a period of", pulse->period);
            // Enough to tell each cycle, and each PWM step, from its neighbour.
            if (std::chrono::abs(pulse->period - wanted) > run.bench.time_of(Cycles{1}) / 4) {
              run.fail(expected, run.time_text(pulse->period));
            }
            const double seen = seconds(pulse->high) / seconds(pulse->period);
            if (duty && std::abs(seen - *duty) > 0.005) {
              run.fail(fmt::format("a duty of {} on {}", *duty, pin), fmt::format("{:.4g}", seen));
            }
          },
          period};
}

TimedAction read_voltage(const JsonNode& node, const std::string& pin, const StepContext& /*context*/) {
  node.allow_only({"pin", "volts"});
  const Volts expected = node.at("volts").as(parse_volts);
  return {[=](Run& run) {
    const Volts seen = run.bench.volts(pin);
    if (std::abs(seen.value - expected.value) > 0.005)
      run.fail(to_string(expected) + " on " + pin, to_string(seen));
  }};
}

TimedAction read_pin_expectation(const JsonNode& node, const StepContext& context) {
  const std::string pin = upper(trim(node.at("pin").text()));
  node.at("pin").blame([&] { require_pin(context.part, pin); });
  if (node.find("becomes") != nullptr) return read_edge(node, pin, context);
  if (node.find("stays") != nullptr) return read_hold(node, pin, context);
  if (node.find("period") != nullptr) return read_period(node, pin, context);
  if (node.find("volts") != nullptr) return read_voltage(node, pin, context);
  node.fail(R"(say what the pin should do: "becomes", "stays", "period" or "volts")");
}

}  // namespace

TimedAction read_expectation(const JsonNode& node, const StepContext& context) {
  node.allow_only({"text", "lit", "icons", "keys", "sleep", "finding", "pin", "becomes", "between", "stays",
                   "for", "period", "duty", "volts", "label"});
  const auto has = [&](std::string_view key) { return node.find(key) != nullptr; };
  if (has("text") || has("lit") || has("icons")) return read_glass(node, context);
  if (has("keys") || has("sleep")) return read_key_data(node, context);
  if (has("finding")) return read_finding(node, context);
  if (has("pin")) return read_pin_expectation(node, context);
  node.fail(R"(say what to expect: "text", "lit", "icons", "keys", "sleep", "pin" or "finding")");
}

}  // namespace ccbsim
