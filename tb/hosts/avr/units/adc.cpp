#include <algorithm>

#include "hosts/avr/units/units.h"
#include "text/quantity.h"
#include "text/strings.h"

namespace ccbsim::avr {
namespace {

/// The ADC's single-ended inputs ("Analog-to-Digital Converter"). AREF is taken to be at the supply.
class Adc : public Unit {
public:
  explicit Adc(Core& core) : Unit(core) {
    core.interrupts.add_flag(device_.vector("ADC"), control(adie), control(adif));
    io_.on_write(adcsra_, [this](const Write& /*write*/) { on_control(); });
    io_.on_write(trigger_, [this](const Write& /*write*/) { check_trigger(); });
    // A read of the low byte holds the result until the high byte has been read.
    io_.on_read(device_.address("ADCL"), [this](unsigned /*wanted*/) {
      held_ = true;
      return adjusted_result();
    });
    io_.on_read(device_.address("ADCH"), [this](unsigned /*wanted*/) {
      held_ = false;
      return adjusted_result() >> 8U;
    });
    core.on_sleep = [this] {
      if (core_.clocks.sleep() <= Sleep::adc && io_[control(aden)] && !clock_.is_set()) start();
    };
  }

private:
  enum Control : unsigned { adie = 0x08, adif = 0x10, adate = 0x20, adsc = 0x40, aden = 0x80 };

  [[nodiscard]] Flag control(unsigned mask) const { return {adcsra_, mask}; }
  [[nodiscard]] unsigned adjusted_result() const { return io_[left_adjusted_] ? result_ << 6U : result_; }

  void on_control() {
    if (!io_[control(aden)]) {
      clock_.set_alarm(std::nullopt);
      warmed_up_ = false;
    } else if (io_[control(adsc)] && !clock_.is_set()) {
      start();
    }
    check_trigger();
    io_.set(control(adsc), clock_.is_set());
  }

  void check_trigger() {
    if (io_[control(adate)] && io_[trigger_] != 0) {
      core_.outside.not_modelled("starting the ADC by a trigger");
    }
  }

  /// A conversion takes 13 of the ADC's clocks, and the first 25.
  void start() {
    const double share = input_volts() / reference_volts();
    converting_ = static_cast<unsigned>(std::clamp(share * 1024, 0.0, 1023.0));
    const std::int64_t divider = std::max(2, 1 << (io_[adcsra_] & 7U));
    clock_.set_alarm_after(divider * (std::exchange(warmed_up_, true) ? 13 : 25));
    io_.set(control(adsc), true);
  }

  void finish() {
    if (!held_) result_ = converting_;
    io_.set(control(adif), true);
    io_.set(control(adsc), false);
    check_trigger();
    if (io_[control(adate)]) start();
  }

  [[nodiscard]] double reference_volts() const {
    const std::size_t chosen = io_[reference_];
    const bool internal = chosen < references_.size() && references_[chosen].back() == 'V';
    return internal ? parse_volts(references_[chosen]).value : core_.outside.supply_volts;
  }

  double input_volts() {
    unsigned selected = 0;
    for (std::size_t place = 0; place < mux_.size(); ++place) {
      if (io_[mux_[place]] && !shares_bit_with_reference(mux_[place])) selected |= 1U << place;
    }
    // MUX5 selects the inputs from ADC8 on.
    const unsigned input = selected < 8 ? selected : selected - 24;
    if (const std::optional<Pin> pin = device_.pin("ADC" + std::to_string(input));
        pin && (selected & 0x18U) == 0) {
      return core_.ports.volts_on(*pin);
    }
    const std::string prefix = std::to_string(selected) + "=";
    for (const std::string& fixed : device_.list("adc_inputs")) {
      if (starts_with(fixed, prefix)) return parse_volts(fixed.substr(prefix.size())).value;
    }
    core_.outside.remarks.insert("the ADC's input " + std::to_string(selected) +
                                 " is not modelled, and reads as 0");
    return 0;
  }

  /// The ATtiny85 has REFS2 where the others have MUX4.
  [[nodiscard]] bool shares_bit_with_reference(Flag flag) const {
    return flag.address == reference_[2].address && flag.mask == reference_[2].mask;
  }

  const Address adcsra_ = device_.address("ADCSRA");
  const Flag left_adjusted_ = device_.flag("ADLAR");
  const std::vector<Flag> mux_ = device_.field("MUX", 6);
  const std::vector<Flag> reference_ = device_.field("REFS", 3);
  const std::vector<Flag> trigger_ = device_.field("ADTS", 3);
  const std::vector<std::string> references_ = device_.list("references");
  UnitClock clock_{core_.clocks, {Sleep::adc, device_.flag("PRADC")}, [this] { finish(); }};
  bool warmed_up_ = false;
  bool held_ = false;
  unsigned converting_ = 0;
  unsigned result_ = 0;
};

}  // namespace

void add_adc(Core& core, Units& units) {
  if (core.device.vector("ADC") != 0) units.push_back(std::make_unique<Adc>(core));
}

}  // namespace ccbsim::avr
