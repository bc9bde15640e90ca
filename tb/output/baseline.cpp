#include "output/baseline.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <map>
#include <set>

#include "files/load.h"
#include "files/text_file.h"
#include "output/result_json.h"
#include "text/quantity.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

using nlohmann::json;
using Lines = std::vector<std::string>;

std::string label_of_run(const json& run) {
  return run_label(run.at("name"), run.value("corner", ""), run.value("sample", 0));
}

std::string listed(Lines names) {
  constexpr std::size_t most = 8;
  const std::string rest = names.size() > most ? fmt::format(" and {} more", names.size() - most) : "";
  names.resize(std::min(names.size(), most));
  return names.empty() ? "none" : join(names, " ") + rest;
}

struct Figure {
  double seconds;
  double periods;

  [[nodiscard]] std::string text() const {
    return fmt::format("{} ({}T)", to_string(Time(std::llround(seconds * 1e12))),
                       std::round(periods * 100) / 100);
  }
};

/// By label, or else by step; a step in a loop has several.
std::map<std::string, std::vector<Figure>> figures_of(const json& run) {
  std::map<std::string, std::vector<Figure>> figures;
  for (const json& each : run.at("measurements")) {
    const std::string label = each.at("label");
    figures[label.empty() ? "step " + each.at("step").get<std::string>() : label].push_back(
        {each.at("s"), each.at("T")});
  }
  return figures;
}

/// Compares one run with its earlier self.
class Comparison {
public:
  Comparison(const json& old_run, const json& new_run, Tolerance tolerance) {
    const auto verdict = [](const json& run) { return run.at("passed") == true ? "PASS" : "FAIL"; };
    note("verdict", verdict(old_run), verdict(new_run));
    note("chip", old_run.at("chip"), new_run.at("chip"));
    compare_picture("", old_run.at("display"), new_run.at("display"));
    if (old_run.contains("pictures") && new_run.contains("pictures")) {
      compare_lists("picture", old_run["pictures"], new_run["pictures"],
                    [this](const std::string& which, const json& a, const json& b) {
                      compare_picture(which + ": ", a, b);
                    });
    }
    compare_lists("key read", old_run.at("key_reads"), new_run.at("key_reads"),
                  [this](const std::string& which, const json& a, const json& b) {
                    note(which, keys_text(a), keys_text(b));
                  });
    compare_findings(old_run.at("findings"), new_run.at("findings"));
    compare_figures(figures_of(old_run), figures_of(new_run), tolerance);
  }

  Lines lines;

private:
  static std::string keys_text(const json& read) {
    if (!read.value("answered", true)) return "unanswered";
    const Lines keys = read.at("keys");
    return (keys.empty() ? "no keys" : join(keys, " ")) + (read.at("sleep") == true ? " in sleep" : "");
  }

  void note(const std::string& what, const std::string& was, const std::string& is) {
    if (was != is) lines.push_back(fmt::format("{} was {}, is {}", what, was, is));
  }

  /// After one difference all the rest may be out of step, so only the first is named.
  template <class Compare>
  void compare_lists(const std::string& noun, const json& old_list, const json& new_list, Compare compare) {
    note("the number of " + noun + "s", std::to_string(old_list.size()), std::to_string(new_list.size()));
    const std::size_t before = lines.size();
    for (std::size_t i = 0; i < std::min(old_list.size(), new_list.size()) && lines.size() == before; ++i)
      compare(fmt::format("{} {}", noun, i + 1), old_list[i], new_list[i]);
  }

  void compare_picture(const std::string& which, const json& was, const json& is) {
    const std::size_t before = lines.size();
    note(which + "text", quote(was.value("text", "")), quote(is.value("text", "")));
    note(which + "icons", "[" + join(was.value("icons", Lines{}), " ") + "]",
         "[" + join(is.value("icons", Lines{}), " ") + "]");
    const auto only_in = [](const std::set<std::string>& a, const std::set<std::string>& b) {
      Lines rest;
      std::set_difference(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(rest));
      return listed(rest);
    };
    if (lines.size() != before || was.at("lit") == is.at("lit")) return;
    lines.push_back(fmt::format("{}dots gone dark: {}; newly lit: {}", which, only_in(was["lit"], is["lit"]),
                                only_in(is["lit"], was["lit"])));
  }

  void compare_findings(const json& was, const json& is) {
    std::map<std::string, std::pair<std::int64_t, std::int64_t>> counts;
    for (const json& finding : was)
      counts[finding.at("rule")].first += finding.at("count").get<std::int64_t>();
    for (const json& finding : is)
      counts[finding.at("rule")].second += finding.at("count").get<std::int64_t>();
    for (const auto& [rule, count] : counts)
      note("the count of " + rule, std::to_string(count.first), std::to_string(count.second));
  }

  void compare_figures(std::map<std::string, std::vector<Figure>> was,
                       std::map<std::string, std::vector<Figure>> is, Tolerance tolerance) {
    for (const auto& [name, figures] : is) was[name];
    for (const auto& [name, old_figures] : was) {
      const std::vector<Figure>& new_figures = is[name];
      const auto text = [](const std::vector<Figure>& figures, std::size_t i) {
        return i < figures.size() ? figures[i].text() : "not measured";
      };
      for (std::size_t i = 0; i < std::max(old_figures.size(), new_figures.size()); ++i) {
        const bool in_both = i < old_figures.size() && i < new_figures.size();
        if (in_both && is_within(old_figures[i], new_figures[i], tolerance)) continue;
        const std::string by =
            in_both ? fmt::format(" ({:+.6g} us)", (new_figures[i].seconds - old_figures[i].seconds) * 1e6)
                    : "";
        lines.push_back(fmt::format("{}{} was {}, is {}{}", name, i == 0 ? "" : fmt::format(" #{}", i + 1),
                                    text(old_figures, i), text(new_figures, i), by));
        break;
      }
    }
  }

  static bool is_within(Figure was, Figure is, Tolerance tolerance) {
    constexpr double rounding = 2.5e-12;
    const Figure longer = is.seconds > 0 ? is : was;
    const Hertz clock(longer.seconds > 0 ? std::clamp(longer.periods / longer.seconds, 1.0, 1e9) : 1e9);
    return std::abs(is.seconds - was.seconds) <=
           seconds(tolerance.span.at(clock)) + tolerance.share * was.seconds + rounding;
  }
};

}  // namespace

Tolerance Tolerance::parse(std::string_view text) {
  const std::string plain(trim(text));
  if (plain == "0") return {};
  if (!ends_with(plain, "%")) return {parse_span(plain)};
  char* end = nullptr;
  const double percent = std::strtod(plain.c_str(), &end);
  if (end == plain.c_str() || trim(end) != "%" || !(percent >= 0 && percent <= 1000))
    throw InputError(quote(text) + " is not a percentage from 0 to 1000");
  return {{}, percent / 100};
}

Baseline::Baseline(const std::string& path) {
  constexpr std::size_t largest_result = std::size_t{512} << 20U;
  const std::string text = decode_text(read_file(path, largest_result)).value_or("");
  // Each run leaves the tree as soon as it is whole.
  const auto take_run = [this](int depth, json::parse_event_t event, json& run) {
    if (depth != 2 || event != json::parse_event_t::object_end) return true;
    const Comparison has_every_field(run, run, {});
    entries_.push_back({label_of_run(run), run.at("file"), run.value("sample", 0)});
    runs_.add(run.dump());
    return false;
  };
  try {
    const json rest = json::parse(text, take_run, true, /*ignore_comments=*/true);
    if (rest.at("format") != 1) throw InputError(printable(path) + " is from a later ccbsim");
    if (!rest.at("runs").is_array()) throw InputError(printable(path) + " has no runs");
  } catch (const json::exception& error) {
    throw InputError(
        fmt::format("{} is not a result that --json wrote: {}", printable(path), printable(error.what())));
  }
}

std::vector<std::optional<std::size_t>> Baseline::pair_with(const std::vector<Entry>& new_entries,
                                                            std::vector<bool>& paired) const {
  // A run is known by its name. Among namesakes its file decides, as far as it can after a move.
  std::vector<std::optional<std::size_t>> partners(new_entries.size());
  const std::array<std::function<std::string(const Entry&)>, 3> keys{
      [](const Entry& entry) { return entry.label + '\n' + entry.file; },
      [](const Entry& entry) { return entry.label + '\n' + file_name_of(entry.file); },
      [](const Entry& entry) { return entry.label; }};
  for (const auto& key_of : keys) {
    std::multimap<std::string, std::size_t> waiting;
    for (std::size_t old = 0; old < entries_.size(); ++old) {
      if (!paired[old]) waiting.emplace(key_of(entries_[old]), old);
    }
    for (std::size_t place = 0; place < partners.size(); ++place) {
      const std::string key = key_of(new_entries[place]);
      const auto found = waiting.lower_bound(key);
      if (partners[place] || found == waiting.end() || found->first != key) continue;
      partners[place] = found->second;
      paired[found->second] = true;
      waiting.erase(found);
    }
  }
  return partners;
}

Lines Baseline::changes_in(const RunLog& runs, Tolerance tolerance,
                           const std::function<bool(const std::string&, int)>& is_elsewhere) const {
  Lines old_runs;
  runs_.for_each([&](const std::string& run) { old_runs.push_back(run); });
  std::vector<Entry> new_entries;
  runs.for_each([&](const std::string& text) {
    const json run = json::parse(text);
    new_entries.push_back({label_of_run(run), run["file"], 0});
  });

  std::vector<bool> paired(entries_.size());
  const std::vector<std::optional<std::size_t>> partners = pair_with(new_entries, paired);
  Lines changes;
  std::size_t place = 0;
  runs.for_each([&](const std::string& run) {
    const std::optional<std::size_t> partner = partners[place];
    const Lines lines = partner
                            ? Comparison(json::parse(old_runs[*partner]), json::parse(run), tolerance).lines
                            : Lines{"this run is new"};
    for (const std::string& line : lines)
      changes.push_back(printable(new_entries[place].label + ": " + line));
    ++place;
  });
  for (std::size_t old = 0; old < entries_.size(); ++old) {
    if (!paired[old] && !is_elsewhere(entries_[old].file, entries_[old].sample))
      changes.push_back(printable(entries_[old].label) + ": this run is missing");
  }
  return changes;
}

std::string measurement_ranges(const RunLog& runs) {
  struct Extent {
    Figure least, most;
    int count;
  };
  std::map<std::array<std::string, 3>, Extent> extents;  // By file, name and measurement
  runs.for_each([&](const std::string& text) {
    const json run = json::parse(text);
    if (!run.contains("sample")) return;
    for (const auto& [name, figures] : figures_of(run)) {
      for (const Figure& figure : figures) {
        Extent& extent =
            extents.try_emplace({run["file"], run["name"], name}, Extent{figure, figure, 0}).first->second;
        if (figure.seconds < extent.least.seconds) extent.least = figure;
        if (figure.seconds > extent.most.seconds) extent.most = figure;
        ++extent.count;
      }
    }
  });
  std::string text;
  for (const auto& [key, extent] : extents)
    text += printable(fmt::format("{}: {}: {} to {}, of {} measured", key[1], key[2], extent.least.text(),
                                  extent.most.text(), extent.count)) +
            "\n";
  return text;
}

}  // namespace ccbsim
