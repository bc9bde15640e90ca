#include "hosts/avr/core/ports.h"

namespace ccbsim::avr {

Ports::Ports(const Device& device, Registers& registers, const Clocks& clocks, Outside& outside)
    : registers_(registers), clocks_(clocks), outside_(outside), pull_ups_off_(device.flag("PUD")) {
  for (std::size_t index = 0; index < ports_.size(); ++index)
    ports_[index].letter = static_cast<char>('A' + index);
  for (const auto& [letter, pins] : device.ports) {
    Port& each = port(letter);
    each.exists = pins;
    each.ddr = device.address(std::string("DDR") + letter);
    each.latch = device.address(std::string("PORT") + letter);
    attach(each, device.address(std::string("PIN") + letter), !device.has("whole_register_sbi"));
    refresh(each);
  }
}

void Ports::attach(Port& port, Address inputs, bool toggles) {
  for (const Address address : {port.ddr, port.latch, pull_ups_off_.address}) {
    registers_.on_write(address, [this, &port](const Registers::Write& /*write*/) { refresh(port); });
  }
  registers_.on_read(
      inputs,
      [this, &port](unsigned wanted) {
        note_sample(port.letter, wanted, Time{});
        return port.levels;
      },
      /*is_steady=*/true);
  if (!toggles) return;
  // A 1 written to PINx toggles that bit of PORTx.
  registers_.on_write(inputs, [this, &port](const Registers::Write& write) {
    registers_.store(port.latch, registers_[port.latch] ^ write.ones);
    refresh(port);
  });
}

void Ports::refresh(Port& port) {
  const unsigned latch = registers_[port.latch];
  unsigned outputs = registers_[port.ddr];
  unsigned values = latch;
  for (const Override* unit : port.overrides) {
    if (unit->high_) values = *unit->high_ ? values | unit->mask_ : values & ~unit->mask_;
    if (unit->output_) outputs = *unit->output_ ? outputs | unit->mask_ : outputs & ~unit->mask_;
  }
  const unsigned up = (outputs & values) | (registers_[pull_ups_off_] ? 0 : ~outputs & latch);
  const Outside::Port& board = outside_.port(port.letter);
  const unsigned moved = (std::exchange(port.outputs, outputs) ^ outputs) | (std::exchange(port.up, up) ^ up);
  if ((moved & board.in_use) != 0) outside_.has_news = true;

  const unsigned from_board = board.driven & ~outputs;
  const unsigned levels = ((up & ~from_board) | (board.high & from_board)) & port.exists;
  const unsigned changed = std::exchange(port.levels, levels) ^ levels;
  for (const auto& [mask, listener] : port.listeners) {
    if ((changed & mask) != 0) listener((levels & mask) != 0);
  }
}

void Ports::Override::set(std::optional<bool> high, std::optional<bool> output) {
  if (port_ == nullptr || (high == high_ && output == output_)) return;
  high_ = high;
  output_ = output;
  ports_->refresh(*port_);
}

Ports::Override& Ports::override_of(std::optional<Pin> pin) {
  Override& made = overrides_.emplace_back();
  if (!pin) return made;
  made.ports_ = this;
  made.port_ = &port(pin->port);
  made.mask_ = pin->mask();
  made.port_->overrides.insert(made.port_->overrides.begin(), &made);
  return made;
}

void Ports::on_change(std::optional<Pin> pin, std::function<void(bool)> listener) {
  if (pin) port(pin->port).listeners.emplace_back(pin->mask(), std::move(listener));
}

bool Ports::is_high(std::optional<Pin> pin) const {
  return pin && (port(pin->port).levels & pin->mask()) != 0;
}

bool Ports::sample(std::optional<Pin> pin) const {
  if (pin) note_sample(pin->port, pin->mask(), Time(1));
  return is_high(pin);
}

void Ports::note_sample(char letter, unsigned pins, Time early) const {
  if ((outside_.port(letter).on_do & pins) != 0) {
    outside_.on_do_sampled(clocks_.oscillator().time_of(Cycles{clocks_.now()}) - early, letter, pins);
  }
}

void Ports::toggle(std::optional<Pin> pin) {
  if (!pin) return;
  Port& its = port(pin->port);
  registers_.store(its.latch, registers_[its.latch] ^ pin->mask());
  refresh(its);
}

Level Ports::drive_of(Pin pin) const {
  const bool up = (port(pin.port).up & pin.mask()) != 0;
  if ((port(pin.port).outputs & pin.mask()) != 0) return level_of(up);
  return up ? Level::pulled_up : Level::floating;
}

double Ports::volts_on(Pin pin) const {
  const Outside::Port& board = outside_.port(pin.port);
  if ((board.driven & ~port(pin.port).outputs & pin.mask()) != 0) {
    return board.volts.at(static_cast<std::size_t>(pin.bit));
  }
  return reads_high(drive_of(pin)) ? outside_.supply_volts : 0;
}

}  // namespace ccbsim::avr
