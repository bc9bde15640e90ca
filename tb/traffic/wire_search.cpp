#include "traffic/wire_search.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "description/description.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

constexpr std::size_t clocks_to_try = 6000;
constexpr std::size_t most_candidates = 24;
/// In bits of evidence: what a mistake must earn, and what wires must earn to be more than chance.
constexpr double price_of_a_mistake = 5;
constexpr double least_evidence = 15;

/// The evidence that frames are CCB's at all: eight address clocks, and data that moves in step with the
/// clock.
double evidence_of_form(const std::vector<Frame>& frames) {
  double evidence = 0;
  std::size_t regular = 0;
  for (const Frame& frame : frames) {
    const auto [fewer, more] = std::minmax(frame.moves_in_low, frame.moves_in_high);
    const bool whole_address = frame.address_clocks >= 8 && frame.address_clocks % 8 <= 1;
    if (!whole_address || fewer * 4 > more ||
        more > 2 * (frame.address_clocks + static_cast<std::int64_t>(frame.bits.size())) || more < 2) {
      continue;
    }
    ++regular;
    evidence += (frame.address_clocks == 8 ? 3 : 1) + std::min(more, 6);
  }
  return regular * 2 >= frames.size() ? evidence : 0;
}

double evidence_of(const Explanation& explanation) {
  const double of_part = explanation.parts.empty() ? 0 : explanation.parts[0].fit.evidence;
  const double of_phase = explanation.mistakes.late_data && data_follows_the_rise(explanation.frames) ? 1 : 0;
  return of_part + of_phase + evidence_of_form(explanation.frames) -
         price_of_a_mistake * explanation.mistakes.count();
}

/// CE parts the clocks into whole bytes, or into equal runs, more often than chance would.
bool gates_the_clock(const Recording::Wire& ce, const Recording::Wire& cl) {
  int runs = 0;
  int regular = 0;
  auto clock = cl.edges.begin();
  for (auto edge = ce.edges.begin(); edge != ce.edges.end() && *edge <= cl.known_until && runs < 400;
       ++edge) {
    const auto next = std::upper_bound(clock, cl.edges.end(), *edge);
    const auto edges = next - std::exchange(clock, next);
    if (edges < 2) continue;
    ++runs;
    if (edges >= 15 && (edges + 1) % 16 <= 3) ++regular;
  }
  return regular * 3 >= runs && regular > 0;
}

std::vector<std::size_t> candidates_for(ChipPin pin, const Recording& recording, const ChannelMap& fixed,
                                        const ChannelMap& hints) {
  if (fixed[pin]) return {*fixed[pin]};
  std::vector<std::size_t> wires;
  for (std::size_t wire = 0; wire < recording.wires.size(); ++wire) {
    const bool is_taken = std::count(fixed.channels.begin(), fixed.channels.end(), wire) != 0;
    if (!is_taken && recording.wires[wire].edges.size() >= (pin == ChipPin::cl ? 30U : 2U)) {
      wires.push_back(wire);
    }
  }
  std::stable_partition(wires.begin(), wires.end(), [&](std::size_t wire) { return hints[pin] == wire; });
  return wires;
}

/// The pairs of CE and CL that are worth trying.
std::vector<ChannelMap> gated_clocks(const Recording& recording, const ChannelMap& fixed,
                                     const ChannelMap& hints) {
  constexpr std::size_t most_pairs_tested = 250'000;
  std::vector<ChannelMap> pairs;
  std::size_t tested = 0;
  const std::vector<std::size_t> enables = candidates_for(ChipPin::ce, recording, fixed, hints);
  for (const std::size_t cl : candidates_for(ChipPin::cl, recording, fixed, hints)) {
    for (const std::size_t ce : enables) {
      if (pairs.size() == most_candidates || ++tested > most_pairs_tested) return pairs;
      if (ce == cl || !gates_the_clock(recording.wires[ce], recording.wires[cl])) continue;
      ChannelMap& map = pairs.emplace_back(fixed);
      map[ChipPin::ce] = ce;
      map[ChipPin::cl] = cl;
    }
  }
  return pairs;
}

/// DO is high during a write, and low before most reads.
bool acts_as_do(const Recording::Wire& wire, const Explanation& found) {
  const Description& part = found.parts[0].part.description();
  int reads = 0;
  int requested = 0;
  for (const Frame& frame : found.frames) {
    if (frame.end > wire.known_until) break;
    if (frame.address == part.bus.write_address && !wire.level_at((frame.start + frame.end) / 2)) {
      return false;
    }
    if (frame.address != part.bus.read_address) continue;
    ++reads;
    if (!wire.level_at(frame.start - Time(1)) || !wire.level_at(frame.end - Time(1))) ++requested;
  }
  return requested * 2 > reads;
}

void find_do(const Recording& recording, const ChannelMap& hints, Explanation& found) {
  if (found.map[ChipPin::dout]) return;
  const auto is_free = [&](std::size_t wire) {
    return std::count(found.map.channels.begin(), found.map.channels.end(), wire) == 0;
  };
  for (const std::size_t wire : candidates_for(ChipPin::dout, recording, found.map, hints)) {
    if (found.parts.empty() || !acts_as_do(recording.wires[wire], found)) continue;
    found.map[ChipPin::dout] = wire;
    return;
  }
  if (hints[ChipPin::dout] && is_free(*hints[ChipPin::dout])) found.map[ChipPin::dout] = hints[ChipPin::dout];
}

}  // namespace

Explanation explain(const Recording& recording, const ChannelMap& map, const std::vector<Part>& parts,
                    std::size_t max_clocks) {
  std::optional<Explanation> best;
  std::vector<Frame> decoded;
  for (const Mistakes& mistakes : Mistakes::all()) {
    if (!mistakes.address_under_ce && !mistakes.data_reversed && !mistakes.address_reversed) {
      decoded = decode_frames(recording, map, mistakes, max_clocks);
    }
    Explanation tried{map, mistakes, corrected(decoded, mistakes), {}};
    tried.parts = rank_parts(parts, tried.frames);
    const double share = tried.parts.empty() ? 0 : tried.parts[0].fit.legal_share();
    // Traffic that is legal as it stands needs no excuse.
    if (!best && share == 1 && tried.parts[0].fit.complete) return tried;
    if (!best ||
        (share >= 0.8 && evidence_of(tried) > (best->parts.empty() ? least_evidence : evidence_of(*best)))) {
      best = std::move(tried);
    }
  }
  return *best;
}

std::optional<Explanation> find_wires(const Recording& recording, const std::vector<Part>& parts,
                                      const ChannelMap& fixed, const ChannelMap& hints) {
  std::optional<ChannelMap> best;
  std::pair<bool, double> best_rank{false, least_evidence};
  std::size_t trials = 0;
  for (ChannelMap map : gated_clocks(recording, fixed, hints)) {
    for (const std::size_t di : candidates_for(ChipPin::di, recording, fixed, hints)) {
      if (di == map[ChipPin::ce] || di == map[ChipPin::cl] || ++trials > most_candidates * most_candidates) {
        continue;
      }
      map[ChipPin::di] = di;
      const Explanation tried = explain(recording, map, parts, clocks_to_try);
      const std::pair rank{!tried.parts.empty(), evidence_of(tried)};
      if (rank.second < least_evidence || rank <= best_rank) continue;
      best = map;
      best_rank = rank;
    }
  }
  if (!best) return std::nullopt;
  Explanation found = explain(recording, *best, parts);
  find_do(recording, hints, found);
  return found;
}

std::string pins_text(const Recording& recording, const ChannelMap& map) {
  std::vector<std::string> pins;
  for (const auto& [name, pin] : bus_pins) {
    if (map[pin]) pins.push_back(fmt::format("{}={}", name, recording.wires[*map[pin]].name));
  }
  return join(pins, ",");
}

}  // namespace ccbsim
