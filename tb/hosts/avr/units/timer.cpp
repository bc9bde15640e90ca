#include "hosts/avr/units/timer_mode.h"
#include "hosts/avr/units/units.h"
#include "text/strings.h"

namespace ccbsim::avr {
namespace {

/// A timer/counter of 8 or 16 bits. Flags and pins change as the counter leaves the value that causes it
/// ("Timer/Counter Timing Diagrams"). Between such values it counts by arithmetic.
class Timer : public Unit {
public:
  Timer(Core& core, std::string number) : Unit(core), n_(std::move(number)) {
    std::vector<Flag> controls = wgm_;
    controls.insert(controls.end(), clock_select_.begin(), clock_select_.end());
    controls.insert(controls.end(), {crystal_, prescaler_reset_});
    for (const char letter : {'A', 'B', 'C'}) {
      if (device_.vector("TIMER" + n_ + "_COMP" + letter) == 0) continue;
      const Channel& channel = add_channel(letter);
      controls.insert(controls.end(), {channel.com[0], channel.force});
    }
    io_.on_write(controls, [this](const Write& /*write*/) { change([this] { on_control(); }); });
    attach_value("TCNT" + n_, count_, [this](unsigned value) {
      count_ = value;
      match_blocked_ = true;
    });
    attach_value("ICR" + n_, capture_, [this](unsigned value) {
      if (mode_.top == TimerMode::at_icr) capture_ = value;
    });
    if (tiny_clears_) attach_value("OCR1C", tiny_top_, [this](unsigned value) { tiny_top_ = value; });
    core.interrupts.add_flag(device_.vector("TIMER" + n_ + "_OVF"), device_.flag("TOIE" + n_), overflowed_);
    core.interrupts.add_flag(device_.vector("TIMER" + n_ + "_CAPT"), device_.flag("ICIE" + n_), captured_);
    core.ports.on_change(device_.pin("T" + n_), [this](bool high) {
      if (counted_edge_ == high && clock_.runs()) count_ticks(1);
    });
    core.ports.on_change(device_.pin("ICP" + n_), [this, rising = device_.flag("ICES" + n_)](bool high) {
      if (high != io_[rising] || mode_.top == TimerMode::at_icr || !clock_.runs()) return;
      catch_up();
      capture_ = count_;
      io_.set(captured_, true);
    });
    on_control();
  }

private:
  enum Com : unsigned { disconnected, toggle, clear, set };

  struct Channel {
    std::vector<Flag> com;
    Flag matched, force, tiny_pwm;
    Ports::Override* pin = nullptr;
    Ports::Override* inverse_pin = nullptr;
    unsigned written = 0;
    unsigned compare = 0;
    bool high = false;
    bool pwm = false;
    Com action = disconnected;
    bool drives_inverse = false;
  };

  Channel& add_channel(char letter) {
    const std::string name = n_ + letter;
    Channel& channel = channels_.emplace_back();
    channel.com = device_.field("COM" + name, 2);
    channel.matched = device_.flag("OCF" + name);
    channel.force = device_.flag("FOC" + name);
    channel.tiny_pwm = device_.flag("PWM" + name);
    channel.pin = &core_.ports.override_of(device_.pin("OC" + name));
    channel.inverse_pin = &core_.ports.override_of(device_.pin("NOT_OC" + name));
    core_.interrupts.add_flag(device_.vector("TIMER" + n_ + "_COMP" + letter), device_.flag("OCIE" + name),
                              channel.matched);
    attach_value("OCR" + name, channel.written, [this, &channel](unsigned value) {
      channel.written = mode_.top >= TimerMode::bits8 ? value & mode_.top : value;
      if (!channel.pwm) channel.compare = channel.written;
    });
    return channel;
  }

  /// The high bytes of a timer's registers pass through one temporary register, but for a read of OCRnx.
  void attach_value(const std::string& name, const unsigned& value,
                    const std::function<void(unsigned)>& store) {
    const bool compare = starts_with(name, "OCR");
    const Address low = device_.address(wide_ ? name + "L" : name);
    io_.on_write(
        low, [this, store](const Write& write) { change([&] { store(temporary_ << 8U | write.value); }); });
    io_.on_read(low, [this, &value, compare](unsigned /*wanted*/) {
      catch_up();
      if (!compare) temporary_ = value >> 8U;
      return value;
    });
    if (!wide_) return;
    io_.on_write(device_.address(name + "H"), [this](const Write& write) { temporary_ = write.value; });
    io_.on_read(device_.address(name + "H"),
                [this, &value, compare](unsigned /*wanted*/) { return compare ? value >> 8U : temporary_; });
  }

  [[nodiscard]] TimerMode chosen_mode() const {
    if (tiny_clears_) {
      return TimerMode::of_tiny(io_[tiny_clears_], io_[channels_[0].tiny_pwm] || io_[channels_[1].tiny_pwm]);
    }
    return wide_ ? TimerMode::of_16_bits(io_[wgm_]) : TimerMode::of_8_bits(channels_.empty() ? 0 : io_[wgm_]);
  }

  void on_control() {
    mode_ = chosen_mode();
    if (!mode_.counts_down_too()) falling_ = false;
    for (Channel& channel : channels_) set_up(channel);

    const unsigned selected = io_[clock_select_];
    const std::string source = selected == 0 ? "0" : prescaler_.at(selected - 1);
    divider_ = whole_number(source).value_or(0);
    counted_edge_ = source == "fall" || source == "rise" ? std::optional(source == "rise") : std::nullopt;
    // Only the timer that can take a watch crystal goes on in power-save mode; the older ones need the
    // crystal.
    const bool keeps_time = io_[crystal_] || (crystal_ && stopped_);
    clock_.set_source({keeps_time ? Sleep::save : Sleep::idle, io_[crystal_] ? Flag{} : stopped_,
                       io_[crystal_] ? std::optional(Hertz(32768)) : std::nullopt});
    if (io_[prescaler_reset_]) prescaler_began_ = clock_.count();
  }

  void set_up(Channel& channel) {
    channel.pwm = channel.tiny_pwm ? io_[channel.tiny_pwm] : mode_.kind != TimerMode::plain;
    if (!channel.pwm) channel.compare = channel.written;
    channel.action = static_cast<Com>(io_[channel.com]);
    channel.drives_inverse = channel.pwm && channel.action == toggle && channel.tiny_pwm;
    const bool may_toggle = &channel == &channels_.front() && mode_.top <= TimerMode::at_icr;
    if (channel.pwm && channel.action == toggle && !may_toggle) {
      channel.action = channel.drives_inverse ? clear : disconnected;
    }
    if (io_[channel.force] && !channel.pwm) act(channel, /*reversed=*/false);
    io_.set(channel.force, false);
    drive(channel);
  }

  static void act(Channel& channel, bool reversed) {
    if (channel.action == disconnected) return;
    channel.high = channel.action == toggle ? !channel.high : (channel.action == set) != reversed;
  }

  static void drive(const Channel& channel) {
    channel.pin->set(channel.action != disconnected ? std::optional(channel.high) : std::nullopt);
    channel.inverse_pin->set(channel.drives_inverse ? std::optional(!channel.high) : std::nullopt);
  }

  template <class Change>
  void change(Change apply) {
    catch_up();
    apply();
    if (divider_ == 0) return clock_.set_alarm(std::nullopt);
    // The prescaler runs freely, so the first tick may come early.
    const std::int64_t ticks = (caught_up_to_ - prescaler_began_) / divider_ + quiet_ticks() + 1;
    clock_.set_alarm(prescaler_began_ + ticks * divider_);
  }

  void catch_up() {
    const std::int64_t from = std::exchange(caught_up_to_, clock_.count()) - prescaler_began_;
    if (divider_ != 0) count_ticks((caught_up_to_ - prescaler_began_) / divider_ - from / divider_);
  }

  [[nodiscard]] unsigned top() const {
    if (mode_.top == TimerMode::at_ocra) return channels_[0].compare;
    if (mode_.top == TimerMode::at_icr) return capture_;
    return mode_.top == TimerMode::at_ocrc ? tiny_top_ : mode_.top;
  }

  /// How many ticks to come do nothing but count.
  [[nodiscard]] std::int64_t quiet_ticks() const {
    if (match_blocked_) return 0;
    unsigned nearest = falling_ ? count_ : max_ - count_;
    const auto consider = [&](unsigned value) {
      nearest = std::min(nearest, falling_ ? count_ - value : value - count_);
    };
    consider(top());
    for (const Channel& channel : channels_) consider(channel.compare);
    return nearest;
  }

  void count_ticks(std::int64_t ticks) {
    while (ticks > 0) {
      const auto quiet = static_cast<unsigned>(std::min(ticks, quiet_ticks()));
      count_ = falling_ ? count_ - quiet : count_ + quiet;
      ticks -= quiet + 1;
      if (ticks >= 0) tick();
    }
  }

  void tick() {
    const bool may_match = !std::exchange(match_blocked_, false);
    const bool at_top = count_ == top() && (may_match || mode_.top >= TimerMode::bits8) && !falling_;
    const bool at_bottom = count_ == 0 && falling_;
    if (mode_.counts_down_too() && (at_top || at_bottom)) falling_ = at_top;
    for (Channel& channel : channels_) {
      if (!may_match || count_ != channel.compare) continue;
      io_.set(channel.matched, true);
      act(channel, falling_);
    }
    if (at_top && mode_.top == TimerMode::at_icr) io_.set(captured_, true);
    mode_.counts_down_too() ? turn_or_count(at_top, at_bottom) : wrap_or_count(at_top);
    for (const Channel& channel : channels_) drive(channel);
  }

  void wrap_or_count(bool at_top) {
    const bool pwm_period_ends = at_top && mode_.kind == TimerMode::fast_pwm;
    if (pwm_period_ends || count_ == max_) io_.set(overflowed_, true);
    count_ = at_top ? 0 : (count_ + 1) & max_;
    if (!pwm_period_ends) return;
    for (Channel& channel : channels_) {
      channel.compare = channel.written;
      const bool held_off = channel.tiny_pwm && channel.compare == 0;  // The others give a spike
      if (channel.pwm && channel.action != toggle) act(channel, /*reversed=*/!held_off);
    }
  }

  void turn_or_count(bool at_top, bool at_bottom) {
    if (at_bottom) io_.set(overflowed_, true);
    if (top() != 0 || count_ != 0) count_ = (falling_ ? count_ - 1 : count_ + 1) & max_;
    if (mode_.kind == TimerMode::phase_correct ? !at_top : !at_bottom) return;
    for (Channel& channel : channels_) {
      channel.compare = channel.written;
      // The pin is symmetrical around the bottom, also where the new value skips a match.
      if (at_top && channel.action != toggle) act(channel, /*reversed=*/channel.compare > count_);
    }
  }

  const std::string n_;
  const bool wide_ = device_.address("TCNT" + n_ + "H") != 0;
  const unsigned max_ = wide_ ? 0xFFFF : 0xFF;
  const std::vector<Flag> wgm_ = device_.field("WGM" + n_, 4);
  const std::vector<Flag> clock_select_ = device_.field("CS" + n_, 4);
  const std::vector<std::string> prescaler_ = device_.list("prescaler" + n_);
  const Flag prescaler_reset_ = device_.flag(prescaler_.back() == "rise" ? "PSRSYNC" : "PSRASY");
  const Flag crystal_ = device_.flag("AS" + n_);
  const Flag stopped_ = device_.flag("PRTIM" + n_);
  const Flag overflowed_ = device_.flag("TOV" + n_);
  const Flag captured_ = device_.flag("ICF" + n_);
  const Flag tiny_clears_ = device_.flag("CTC" + n_);
  UnitClock clock_{core_.clocks, {}, [this] { change([] {}); }};
  std::deque<Channel> channels_;

  TimerMode mode_{};
  std::int64_t divider_ = 0;
  std::optional<bool> counted_edge_;
  std::int64_t prescaler_began_ = 0;
  std::int64_t caught_up_to_ = 0;
  unsigned count_ = 0;
  bool falling_ = false;
  /// A write to the counter blocks a match in the next tick.
  bool match_blocked_ = false;
  unsigned capture_ = 0;
  unsigned tiny_top_ = 0xFF;
  unsigned temporary_ = 0;
};

}  // namespace

void add_timers(Core& core, Units& units) {
  for (const std::string n : {"0", "1", "2", "3", "4", "5"}) {
    if (core.device.vector("TIMER" + n + "_OVF") != 0) units.push_back(std::make_unique<Timer>(core, n));
  }
  // The timers have seen it by then.
  for (const Flag reset : {core.device.flag("PSRSYNC"), core.device.flag("PSRASY")}) {
    core.registers.on_write(reset.address, [&core, reset](const Registers::Write& /*write*/) {
      core.registers.set(reset, false);
    });
  }
}

}  // namespace ccbsim::avr
