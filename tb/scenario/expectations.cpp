#include <algorithm>

#include "bench/rig.h"
#include "glass/dot_name.h"
#include "glass/glass_artwork.h"
#include "rules/rule_book.h"
#include "scenario/run.h"
#include "scenario/step_reader.h"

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

/// Without "within", an expectation looks once.
Span read_patience(const JsonNode& node, const StepContext& context) {
  const JsonNode* within = node.find("within");
  return within != nullptr ? context.read_span(*within) : Span{};
}

/// What was expected, and what was seen instead.
using Mismatches = std::vector<std::pair<std::string, std::string>>;

/// Looks until all matches, and returns true, or until the time is up. `pass_time` gets the deadline.
template <class Look, class PassTime>
bool keep_looking(Run& run, Span patience, Look look, PassTime pass_time) {
  const Time deadline = run.bench.now() + run.bench.time_of(patience);
  Mismatches mismatches = look();
  for (; !mismatches.empty() && run.bench.now() < deadline; mismatches = look()) pass_time(deadline);
  for (const auto& [expected, seen] : mismatches) run.fail(expected, seen);
  return mismatches.empty();
}

/// `wait` returns when what it waited for came, if it did. With a label, the time until then is a
/// measurement.
template <class Wait>
TimedAction measured(const JsonNode& node, const char* what, Wait wait) {
  return {[=, label = label_of(node)](Run& run) {
    const Time start = run.bench.now();
    const std::optional<Time> came_at = wait(run);
    if (came_at && !label.empty()) run.note_measurement(label, what, std::max(*came_at - start, Time{}));
  }};
}

std::string first_few(std::vector<std::string> names) {
  constexpr std::size_t most = 12;
  if (names.size() > most) {
    const std::size_t rest = names.size() - most;
    names.resize(most);
    names.push_back(fmt::format("and {} more", rest));
  }
  return list_text(names);
}

void compare_lit(const std::vector<std::string>& expected, const std::vector<std::string>& seen,
                 Mismatches& mismatches) {
  std::vector<std::string> wrong;
  if (const auto dark = missing_from(seen, expected); !dark.empty()) {
    wrong.push_back("dark " + first_few(dark));
  }
  if (const auto extra = missing_from(expected, seen); !extra.empty()) {
    wrong.push_back("also lit " + first_few(extra));
  }
  if (!wrong.empty()) mismatches.emplace_back("lit " + first_few(expected), join(wrong, " and "));
}

struct ExpectedPicture {
  std::optional<Glass> glass;
  std::optional<std::string> text{};
  std::optional<std::vector<std::string>> lit{};
  std::optional<std::vector<std::string>> icons{};

  [[nodiscard]] bool has_segment_digits() const { return glass && !glass->artwork().digits.empty(); }

  [[nodiscard]] Mismatches compare(const Picture& picture) const {
    Mismatches mismatches;
    if (text && picture.text != text &&
        !(has_segment_digits() && glass->artwork().can_be_read_as(picture, *text))) {
      mismatches.emplace_back("text " + quote(*text), quote(picture.text.value_or("")));
    }
    if (icons) compare_lit(*icons, picture.icons, mismatches);
    if (lit) compare_lit(*lit, picture.lit(), mismatches);
    return mismatches;
  }
};

/// Notes when the pins last began to drive what is expected, whatever else on the glass has changed since.
class PictureClock {
public:
  PictureClock(Panel& panel, const ExpectedPicture& expected) : panel_(panel) {
    panel.on_drive = [this, &expected] {
      const bool matches = expected.compare(panel_.driven_picture()).empty();
      if (!std::exchange(matched_, matches) && matches) began = simulated_now();
    };
    panel.on_drive();
  }
  ~PictureClock() { panel_.on_drive = nullptr; }
  PictureClock(const PictureClock&) = delete;
  PictureClock& operator=(const PictureClock&) = delete;

  std::optional<Time> began;

private:
  Panel& panel_;
  bool matched_ = false;
};

template <class Name>
std::vector<std::string> read_names(const JsonNode& node, Name usual_name) {
  std::vector<std::string> names;
  for (const JsonNode* item : node.one_or_many()) names.push_back(item->as(usual_name));
  return names;
}

TimedAction read_glass(const JsonNode& node, const StepContext& context) {
  node.allow_only({"text", "lit", "icons", "within", "label"});
  ExpectedPicture expected{context.board.glass};
  if (const JsonNode* text = node.find("text")) {
    if (!context.part.dot_matrix && !expected.has_segment_digits()) {
      text->fail(R"(a segment part shows text only on the digits of a "glass")");
    }
    expected.text = text->text();
  }
  if (const JsonNode* icons = node.find("icons")) {
    if (!expected.glass) icons->fail(R"(icons need a "glass")");
    expected.icons =
        read_names(*icons, [&](std::string_view name) { return expected.glass->artwork().icon(name).name; });
  }
  if (const JsonNode* lit = node.find("lit")) {
    expected.lit =
        read_names(*lit, [&](std::string_view name) { return to_string(parse_dot(name, context.part)); });
  }
  return measured(node, "on the glass after",
                  [expected, patience = read_patience(node, context),
                   is_timed = !label_of(node).empty()](Run& run) -> std::optional<Time> {
                    std::optional<PictureClock> clock;
                    if (is_timed) clock.emplace(run.bench.rig().board.panel, expected);
                    // Watching takes time of itself.
                    const bool came = keep_looking(
                        run, patience, [&] { return expected.compare(run.bench.watch()); },
                        [&](Time /*deadline*/) { run.bench.wait(Cycles{1}); });
                    if (!came || !clock) return std::nullopt;
                    return clock->began.value_or(run.bench.now());
                  });
}

TimedAction read_key_data(const JsonNode& node, const StepContext& context) {
  node.allow_only({"keys", "sleep", "within", "label"});
  std::optional<std::vector<std::string>> keys;
  if (const JsonNode* given = node.find("keys")) keys = context.read_keys(*given);
  std::optional<bool> sleep;
  if (const JsonNode* given = node.find("sleep")) sleep = given->boolean();
  const auto compare = [=](const std::optional<KeyRead>& read) {
    if (!read) return Mismatches{{keys ? "keys " + list_text(*keys) : "a key read", "no key read so far"}};
    Mismatches mismatches;
    if (keys && read->keys != *keys) {
      mismatches.emplace_back("keys " + list_text(*keys), list_text(read->keys));
    }
    if (sleep && read->sleep != *sleep) {
      mismatches.emplace_back(fmt::format("sleep {}", *sleep), fmt::format("{}", read->sleep));
    }
    return mismatches;
  };
  return measured(node, "read after", [compare, patience = read_patience(node, context)](Run& run) {
    Rig& rig = run.bench.rig();
    const bool came = keep_looking(
        run, patience, [&] { return compare(rig.recorder.last_key_read); },
        [&](Time deadline) { rig.kernel.run_until(deadline, &rig.board.bus.ce.negedge_event()); });
    return came ? std::optional(run.bench.now()) : std::nullopt;
  });
}

TimedAction read_finding(const JsonNode& node, const StepContext& /*context*/) {
  node.allow_only({"finding", "count", "label"});
  std::optional<std::int64_t> count;
  if (const JsonNode* given = node.find("count")) count = given->integer(0, 1'000'000'000);
  const Rule rule = node.at("finding").as(rule_named).rule;
  return {[rule, count, label = label_of(node)](Run& run) { run.expect_finding(rule, count, label); }};
}

TimedAction read_uart(const JsonNode& node, const StepContext& context) {
  node.allow_only({"uart", "within", "label"});
  context.require_firmware(node.at("uart"));
  const std::string text = node.at("uart").text();
  if (text.empty()) node.at("uart").fail("there is no text to expect");
  return measured(
      node, "printed after",
      [text, patience = read_patience(node, context)](Run& run) -> std::optional<Time> {
        Rig& rig = run.bench.rig();
        UartLog& uart = rig.host->uart;
        const Time deadline = run.bench.now() + run.bench.time_of(patience);
        rig.kernel.settle();
        while (!uart.match(text)) {
          if (run.bench.now() >= deadline) {
            const std::string& seen = uart.unmatched();
            run.fail(quote(text) + " on the UART",
                     seen.empty() ? "nothing new"
                                  : quote(seen.substr(seen.size() - std::min<std::size_t>(seen.size(), 80))));
            return std::nullopt;
          }
          rig.kernel.run_until(deadline, &uart.grew);
        }
        return run.bench.now();
      });
}

}  // namespace

TimedAction read_expectation(const JsonNode& node, const StepContext& context) {
  node.allow_only({"text", "lit", "icons", "keys", "sleep", "finding", "pin", "becomes", "between", "stays",
                   "for", "period", "duty", "volts", "label", "uart", "within", "count"});
  const auto has = [&](std::string_view key) { return node.find(key) != nullptr; };
  if (has("text") || has("lit") || has("icons")) return read_glass(node, context);
  if (has("keys") || has("sleep")) return read_key_data(node, context);
  if (has("finding")) return read_finding(node, context);
  if (has("uart")) return read_uart(node, context);
  if (has("pin")) return read_pin_expectation(node, context);
  node.fail(R"(say what to expect: "text", "lit", "icons", "keys", "sleep", "pin", "uart" or "finding")");
}

}  // namespace ccbsim
