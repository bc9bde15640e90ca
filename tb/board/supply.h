#pragma once

#include "board/bus_lines.h"
#include "board/kernel.h"

namespace ccbsim {

/// Moves a supply to `target` in a straight line, as a staircase that meets the line at every 10 mV.
void ramp_supply(Kernel& kernel, Net<double>& supply, Volts target, Time length);

}  // namespace ccbsim
