#include "ports/output_ports.h"

namespace ccbsim {
namespace {

PortWave wave_for(const PortSetting& port, Cycles pwm_period) {
  switch (port.mode) {
    case PortSetting::Mode::high:
      return {true, Cycles{1}, Cycles{1}};
    case PortSetting::Mode::pwm:
      return {true, pwm_period, pwm_period / pwm_steps * (port.pwm_width + 1)};
    case PortSetting::Mode::clock:
      return {true, Cycles{port.clock_divider}, Cycles{port.clock_divider / 2}};
    case PortSetting::Mode::low:
      break;
  }
  return {true, Cycles{1}, Cycles{0}};
}

}  // namespace

OutputPorts::OutputPorts(const sc_core::sc_module_name& name) : sc_module(name) {
  SC_METHOD(on_change);
  sensitive << control;
}

void OutputPorts::on_change() {
  const PortControl& wanted = control.read();
  PortWaves next;
  for (int port = 0; port < max_ports; ++port) {
    if (bit(wanted.in_use, port)) next.port[port] = wave_for(wanted.ports[port], wanted.pwm_period);
  }
  waves.write(next);
}

}  // namespace ccbsim
