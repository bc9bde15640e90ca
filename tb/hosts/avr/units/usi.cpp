#include "hosts/avr/units/units.h"

namespace ccbsim::avr {
namespace {

/// The USI in three-wire mode (ATtiny85, "USI - Universal Serial Interface"): a shift register and a counter
/// of four bits, which the firmware or the USCK pin clocks.
class Usi : public Unit {
public:
  explicit Usi(Core& core) : Unit(core) {
    io_.make_clear_on_one(core.bits("USISR", 0xE0));
    // Entering the handler leaves the flag set.
    core.interrupts.add(device_.vector("USI_OVF"), control(0x40)).level = [this] { return io_[overflowed_]; };
    io_.on_write(usicr_, [this](const Write& write) { on_control(write); });
    io_.on_write(usidr_, [this](const Write& /*write*/) { drive_output(); });
    core.ports.on_change(usck_, [this](bool high) { on_clock_pin(high); });
  }

private:
  enum Control : unsigned {
    usitc = 0x01,
    usiclk = 0x02,
    usics0 = 0x04,
    usics1 = 0x08,
    usiwm0 = 0x10,
    usiwm1 = 0x20
  };

  [[nodiscard]] Flag control(unsigned mask) const { return {usicr_, mask}; }
  [[nodiscard]] bool clocked_by_pin() const { return io_[control(usics1)]; }

  void on_control(const Write& write) {
    io_.set(control(usitc | usiclk), false);  // They read as 0
    if (io_[stopped_]) return;
    if (io_[control(usiwm1)] && (core_.outside.uses(usck_) || core_.outside.uses(input_))) {
      core_.outside.not_modelled("the USI in two-wire mode");
    }
    if (!clocked_by_pin() && io_[control(usics0)]) {
      core_.outside.not_modelled("clocking the USI from Timer 0");
    }

    counts_strobes_ = (write.value & usiclk) != 0;
    drive_output();
    if (!io_[control(usics1 | usics0)] && (write.ones & usiclk) != 0) {
      shift();
      count();
    }
    if ((write.ones & usitc) == 0) return;
    core_.ports.toggle(usck_);
    if (clocked_by_pin() && counts_strobes_) count();
  }

  void on_clock_pin(bool high) {
    if (!clocked_by_pin() || io_[stopped_]) return;
    if (high != io_[control(usics0)]) shift();
    if (!counts_strobes_) count();
    drive_output();
  }

  void shift() {
    io_.store(usidr_, io_[usidr_] << 1U | (core_.ports.sample(input_) ? 1U : 0U));
    drive_output();
  }

  void count() {
    io_.set_bits(counter_, io_[counter_.address] + 1);
    if (io_[counter_]) return;
    io_.set(overflowed_, true);
    io_.store(device_.address("USIBR"), io_[usidr_]);
  }

  /// With the pin as the clock, a latch holds the output from the edge that samples to the next one.
  void drive_output() {
    if (!clocked_by_pin() || core_.ports.is_high(usck_) == io_[control(usics0)]) {
      latch_ = io_[Flag{usidr_, 0x80}];
    }
    output_.set(io_[control(usiwm0)] && !io_[control(usiwm1)] ? std::optional(latch_) : std::nullopt);
  }

  const Address usicr_ = device_.address("USICR");
  const Address usidr_ = device_.address("USIDR");
  const Flag counter_ = core_.bits("USISR", 0x0F);
  const Flag overflowed_ = core_.bits("USISR", 0x40);
  const Flag stopped_ = device_.flag("PRUSI");
  const std::optional<Pin> usck_ = device_.pin("USCK");
  const std::optional<Pin> input_ = device_.pin("USI_DI");
  Ports::Override& output_ = core_.ports.override_of(device_.pin("USI_DO"));
  bool counts_strobes_ = false;
  bool latch_ = false;
};

}  // namespace

void add_usi(Core& core, Units& units) {
  if (core.device.vector("USI_OVF") != 0) units.push_back(std::make_unique<Usi>(core));
}

}  // namespace ccbsim::avr
