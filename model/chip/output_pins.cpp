#include "chip/output_pins.h"

#include "chip/chip_blocks.h"

namespace ccbsim {

OutputPins::OutputPins(const Chip& chip)
    : chip_(chip),
      cycle_(chip.blocks().clock_generator.elapsed()),
      lcd_(chip.lcd.read()),
      half_slot_(lcd_.levels ? &lcd_.levels_at(cycle_) : nullptr) {}

const PortWave* OutputPins::port_on(const OutputPin& pin) const {
  const std::optional<int> index = pin.index_as(PinRole::port);
  const PortWave* port = index ? &chip_.ports.read().port[*index] : nullptr;
  return port != nullptr && port->in_use ? port : nullptr;
}

std::optional<bool> OutputPins::scan_line_on(const OutputPin& pin) const {
  const std::optional<int> line = pin.index_as(PinRole::scan_line);
  if (!line || !bit(chip_.ks.read().in_use, *line)) return std::nullopt;
  return bit(chip_.ks.read().high, *line);
}

std::optional<int> OutputPins::lcd_level_on(const OutputPin& pin) const {
  if (half_slot_ == nullptr) return std::nullopt;
  for (const auto& [role, index] : pin.functions) {
    if (role == PinRole::common && index < lcd_.levels->commons) return half_slot_->common[index];
    if (role == PinRole::segment && lcd_.levels->segments_in_use[index]) return half_slot_->segment[index];
  }
  return std::nullopt;
}

PinLevel OutputPins::level(const OutputPin& pin) const {
  const PortWave* port = port_on(pin);
  if (const std::optional<bool> high = port != nullptr ? port->level_at(cycle_) : scan_line_on(pin)) {
    return {{*high ? chip_.vdd.read() : 0}, high};
  }
  if (const std::optional<int> level = lcd_level_on(pin)) {
    const bool on_rail = *level == 0 || *level == lcd_.levels->bias;
    return {lcd_.volts_of(*level), on_rail ? std::optional(*level != 0) : std::nullopt};
  }
  return {pin.carries_lcd_levels() ? lcd_.low : Volts{}, false};
}

std::optional<Cycles> OutputPins::next_move(const OutputPin& pin) const {
  if (const PortWave* port = port_on(pin)) {
    if (port->steady()) return std::nullopt;
    return cycle_ - cycle_ % port->period + (port->level_at(cycle_) ? port->high : port->period);
  }
  if (!lcd_level_on(pin)) return std::nullopt;
  const Cycles from = std::max(cycle_, lcd_.origin);
  return from - (from - lcd_.origin) % lcd_.half_slot + lcd_.half_slot;
}

PinWatcher::PinWatcher(const sc_core::sc_module_name& name, const Chip& chip)
    : sc_module(name), chip_(chip), next_move_(chip.blocks().clock_generator) {
  SC_METHOD(on_change);
  sensitive << watch_changed_;
}

void PinWatcher::end_of_elaboration() {
  causes_ = watch_changed_ | next_move_.event() | chip_.lcd.value_changed_event() |
            chip_.ks.value_changed_event() | chip_.ports.value_changed_event() |
            chip_.vdd.value_changed_event();
}

void PinWatcher::watch(std::vector<const OutputPin*> pins, std::function<void(const OutputPins&)> on_move) {
  pins_ = std::move(pins);
  on_move_ = std::move(on_move);
  if (sc_core::sc_is_running()) watch_changed_.notify(sc_core::SC_ZERO_TIME);
}

void PinWatcher::on_change() {
  if (pins_.empty()) return next_move_.cancel();
  const OutputPins outputs(chip_);
  on_move_(outputs);
  std::optional<Cycles> first;
  for (const OutputPin* pin : pins_) {
    const std::optional<Cycles> move = outputs.next_move(*pin);
    if (move && (!first || *move < *first)) first = move;
  }
  if (first) {
    next_move_.set(*first);
  } else {
    next_move_.cancel();
  }
  next_trigger(causes_);
}

}  // namespace ccbsim
