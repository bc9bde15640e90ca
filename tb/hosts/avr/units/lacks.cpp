#include <algorithm>

#include "hosts/avr/units/units.h"

namespace ccbsim::avr {

void watch_for_lacks(Core& core) {
  for (const Lack& lack : core.device.lacks) {
    const Address address = core.device.address(lack.register_name);
    const auto report = [&core, &lack] {
      const auto in_use = [&](const std::string& function) {
        return core.outside.uses(core.device.pin(function));
      };
      if (lack.pins.empty() || std::any_of(lack.pins.begin(), lack.pins.end(), in_use)) {
        core.outside.not_modelled(lack.what);
      }
    };
    if (lack.mask == 0) {
      // A read that a write follows only keeps the other bits.
      const auto was_read = std::make_shared<bool>(false);
      core.registers.on_write(address, [was_read](const Registers::Write& /*write*/) { *was_read = false; });
      core.registers.on_read(address, [&core, address, report, was_read](unsigned /*wanted*/) {
        if (std::exchange(*was_read, true)) report();
        return core.registers[address];
      });
    } else {
      core.registers.on_write(address, [report, &lack](const Registers::Write& write) {
        if ((write.ones & lack.mask) != 0) report();
      });
    }
  }
}

}  // namespace ccbsim::avr
