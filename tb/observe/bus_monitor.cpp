#include "observe/bus_monitor.h"

#include "board/keypad.h"

namespace ccbsim {

BusMonitor::BusMonitor(const sc_core::sc_module_name& name, const Description& part, Recorder& recorder)
    : sc_module(name), part_(part), recorder_(recorder) {
  SC_METHOD(on_edge);
  sensitive << ce << cl;
  dont_initialize();
}

void BusMonitor::on_edge() {
  const int keys = part_.keys.keys();
  if (cl.posedge()) ++clocks_;
  if (cl.posedge() && di.read()) ++ones_;
  if (reading_) {
    if (cl.negedge() && falls_ <= keys + 1) ++falls_;
    if (cl.posedge() && falls_ >= 1 && falls_ <= keys + 1 && dout.read()) bits_ |= 1ULL << (falls_ - 1);
    clocked_ = clocked_ || cl.posedge();
  } else if (cl.posedge() && (ce.read() == ce.event())) {  // CE was low until now
    address_ = shifted_into_address(address_, di.read());
  }

  if (ce.posedge()) {
    reading_ = address_ == part_.bus.read_address;
    clocked_ = false;
    began_at_ = simulated_now();
    falls_ = 0;
    bits_ = 0;
  } else if (ce.negedge() && std::exchange(reading_, false) && clocked_) {
    recorder_.on_key_read({began_at_, key_names(bits_ & ((1ULL << keys) - 1)), (bits_ >> keys & 1U) != 0});
  }
}

}  // namespace ccbsim
