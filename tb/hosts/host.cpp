#include "hosts/host.h"

#include "ccbsim/error.h"

namespace ccbsim {

void HostAbilities::require_transfers() const {
  if (!makes_transfers_on_request) {
    throw InputError(std::string(name) + " owns the bus, so nothing else can drive it");
  }
}

void HostAbilities::require_firmware() const {
  if (!runs_firmware) {
    throw InputError("this needs firmware, as under `ccbsim cosim`, and no firmware is loaded");
  }
}

void Host::write(std::uint8_t /*address*/, const Bits& /*data*/) { abilities().require_transfers(); }
void Host::read(std::uint8_t /*address*/, int /*clocks*/) { abilities().require_transfers(); }
void Host::set_bit_rate(Hertz /*rate*/) { abilities().require_transfers(); }
void Host::reset(bool /*hold*/) { abilities().require_firmware(); }
void Host::drive_pin(const std::string& /*name*/, const PinDrive& /*drive*/) {
  abilities().require_firmware();
}
void Host::type(std::string_view /*text*/) { abilities().require_firmware(); }

BoardPin Host::pin(const std::string& /*name*/) {
  abilities().require_firmware();
  return {};
}

}  // namespace ccbsim
