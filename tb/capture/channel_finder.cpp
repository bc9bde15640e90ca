#include "capture/channel_finder.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "ccbsim/error.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

using Channels = std::vector<std::vector<std::string>>;

/// For CE, CL, DI and DO: the pin's own name, then what else people call it.
const std::array<std::vector<std::string>, 4> usual_names{{
    {"CE", "CS", "SS", "EN", "ENABLE", "STB", "LATCH"},
    {"CL", "SCK", "SCLK", "CLK", "SCL", "CLOCK", "CK"},
    {"DI", "MOSI", "DIN", "SDI", "COPI", "SI", "DIO", "DATA", "DAT", "SDA"},
    {"DO", "MISO", "DOUT", "SDO", "CIPO", "SO"},
}};

std::string without_scopes(const std::string& name) { return name.substr(name.rfind('.') + 1); }

/// Lower is better; nothing is no match.
using Rank = std::optional<std::size_t>;

Rank rank_as_pin(const std::string& name, const std::vector<std::string>& candidates) {
  const std::vector<std::string> words = split(upper(without_scopes(name)), " -_/()");
  for (std::size_t place = 0; place < candidates.size(); ++place) {
    if (std::count(words.begin(), words.end(), candidates[place]) == 0) continue;
    const auto depth = static_cast<std::size_t>(std::count(name.begin(), name.end(), '.'));
    return place * 4000 + (words.size() > 1 ? 2000 : 0) + (starts_with(name, "pins.") ? 0 : 1 + depth);
  }
  return std::nullopt;
}

Rank rank_as_typed(const std::string& name, const std::string& typed) {
  if (name == typed) return 0;
  if (same_name(name, typed)) return 1;
  if (ends_with(upper(name), "." + upper(typed))) return 2;
  if (same_name(name, "Channel " + typed) || same_name(name, "D" + typed)) return 3;
  return std::nullopt;
}

/// The one channel that ranks best, if no other ranks as well.
std::optional<std::size_t> best_channel(const Channels& channels,
                                        const std::function<Rank(std::size_t, const std::string&)>& rank) {
  Rank best;
  std::optional<std::size_t> found;
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    for (const std::string& name : channels[channel]) {
      const Rank this_one = rank(channel, name);
      if (!this_one || (best && *this_one > *best) || (this_one == best && found == channel)) continue;
      found = this_one == best ? std::nullopt : std::optional(channel);
      best = this_one;
    }
  }
  return found;
}

[[noreturn]] void list_channels(const std::string& complaint, const Channels& channels, ChannelMap map,
                                const CaptureSurvey& survey) {
  constexpr std::size_t most_listed = 32;
  std::vector<std::size_t> busiest(channels.size());
  std::iota(busiest.begin(), busiest.end(), 0);
  std::stable_sort(busiest.begin(), busiest.end(),
                   [&](std::size_t a, std::size_t b) { return survey.edges[a] > survey.edges[b]; });
  busiest.resize(std::min(busiest.size(), most_listed));

  std::string text = complaint + fmt::format(". It has {} channels:\n", channels.size());
  for (const std::size_t channel : busiest)
    text += fmt::format("  {:<24} {:>9} edges\n", printable(channels[channel][0]), survey.edges[channel]);
  // As a rule the clock moves most, then the data, then the enable.
  std::vector<std::string> guesses;
  for (const ChipPin pin : {ChipPin::cl, ChipPin::di, ChipPin::ce, ChipPin::dout}) {
    const auto unused = std::find_if(busiest.begin(), busiest.end(), [&](std::size_t channel) {
      return survey.edges[channel] > 0 && std::count(map.channels.begin(), map.channels.end(), channel) == 0;
    });
    if (!map[pin] && unused != busiest.end()) map[pin] = *unused;
  }
  for (std::size_t pin = 0; pin < usual_names.size(); ++pin) {
    const std::optional<std::size_t> channel = map.channels[pin];
    if (channel || static_cast<ChipPin>(pin) != ChipPin::dout) {
      guesses.push_back(usual_names[pin][0] + "=" + (channel ? channels[*channel][0] : "NAME"));
    }
  }
  std::string option;
  for (const char c : printable(join(guesses, ","))) option += c == '\'' ? "'\\''" : std::string(1, c);
  throw InputError(fmt::format("{}Going by the edges, try: --pins '{}'", text, option));
}

}  // namespace

ChannelMap named_channels(const CaptureReader& reader,
                          const std::vector<std::pair<ChipPin, std::string>>& pins,
                          const std::function<CaptureSurvey()>& survey) {
  const Channels& channels = reader.channels;
  ChannelMap map;
  for (const auto& assignment : pins) {
    const std::string& typed = assignment.second;
    map[assignment.first] = best_channel(channels, [&](std::size_t /*channel*/, const std::string& name) {
      return rank_as_typed(name, typed);
    });
    if (!map[assignment.first]) {
      list_channels("no single channel is named " + quote(typed), channels, map, survey());
    }
  }
  return map;
}

ChannelMap hinted_channels(const CaptureReader& reader, const ChannelMap& named) {
  const Channels& channels = reader.channels;
  ChannelMap map = named;
  for (std::size_t pin = 0; pin < usual_names.size(); ++pin) {
    if (map.channels[pin]) continue;
    map.channels[pin] = best_channel(channels, [&](std::size_t channel, const std::string& name) {
      return std::count(map.channels.begin(), map.channels.end(), channel) != 0
                 ? std::nullopt
                 : rank_as_pin(name, usual_names[pin]);
    });
  }
  return map;
}

void require_bus_channels(const CaptureReader& reader, const ChannelMap& map,
                          const std::function<CaptureSurvey()>& survey) {
  if (!map.has_bus()) {
    list_channels("neither the traffic nor the names tell which channels are CE, CL and DI", reader.channels,
                  map, survey());
  }
  if (map[ChipPin::ce] == map[ChipPin::cl] || map[ChipPin::ce] == map[ChipPin::di] ||
      map[ChipPin::cl] == map[ChipPin::di]) {
    throw InputError("CE, CL and DI must be three different channels");
  }
}

}  // namespace ccbsim
