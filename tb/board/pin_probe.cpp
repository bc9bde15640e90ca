#include "board/pin_probe.h"

#include <algorithm>

#include "text/strings.h"

namespace ccbsim {

PinProbe::PinProbe(Board& board, Kernel& kernel)
    : board_(board),
      kernel_(kernel),
      board_pins_(board_pins(board.part())),
      watcher_(sc_core::sc_gen_unique_name("probe"), board.chip.outputs()) {}

BoardPin PinProbe::board_pin(std::string_view name) const {
  const auto pin = std::find_if(board_pins_.begin(), board_pins_.end(),
                                [&](const BoardPin& candidate) { return same_name(candidate.name, name); });
  if (pin != board_pins_.end()) return *pin;
  const std::optional<BoardPin> other = other_pin(name);
  if (!other) require_pin(board_.part(), name);
  return other.value();
}

PinLevel PinProbe::level(std::string_view pin) {
  kernel_.settle();
  return unsettled_level(pin);
}

PinLevel PinProbe::unsettled_level(std::string_view pin) const {
  const OutputPin* output = board_.part().find_pin(pin);
  return output != nullptr ? OutputPins(board_.chip.outputs()).level(*output) : board_pin(pin).read(board_);
}

bool PinProbe::run_until(std::string_view pin, const std::function<bool(const PinLevel&)>& reached,
                         Time deadline) {
  const OutputPin* output = board_.part().find_pin(pin);
  const sc_core::sc_event& moved = output != nullptr ? output_moved_ : board_pin(pin).changed(board_);
  kernel_.settle();
  if (output != nullptr) {
    watcher_.watch({output}, [this](const OutputPins& /*pins*/) { output_moved_.notify(); });
  }
  if (same_name(pin, "OSC")) board_.add_osc_viewers(1);
  bool found = reached(level(pin));
  while (!found && simulated_now() < deadline) {
    kernel_.run_until(deadline, &moved);
    found = reached(level(pin));
  }
  if (output != nullptr) watcher_.stop();
  if (same_name(pin, "OSC")) board_.add_osc_viewers(-1);
  return found;
}

bool PinProbe::run_to_edge(std::string_view pin, bool high, Time deadline) {
  const bool away_until_now = sc_core::sc_is_running() && unsettled_level(pin).logic != high;
  return (away_until_now || run_until(
                                pin, [&](const PinLevel& now) { return now.logic != high; }, deadline)) &&
         run_until(
             pin, [&](const PinLevel& now) { return now.logic == high; }, deadline);
}

}  // namespace ccbsim
