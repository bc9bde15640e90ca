// The least that a conventional SystemC model of an LC75812 costs: a 300 kHz sc_clock, a counter, and 73
// analogue pins written every 192 cycles. Arguments: simulated seconds, and optionally the name of a trace.

#include <array>
#include <string>
#include <systemc>

namespace {

class ConventionalModel : public sc_core::sc_module {
public:
  sc_core::sc_in<bool> clock{"clock"};
  std::array<sc_core::sc_signal<double>, 73> pins;

  explicit ConventionalModel(const sc_core::sc_module_name& name) : sc_module(name) {
    SC_METHOD(count);
    sensitive << clock.pos();
  }

private:
#if SC_VERSION_MAJOR < 3
  SC_HAS_PROCESS(ConventionalModel);
#endif

  void count() {
    if (++cycles_ % 192 != 0) return;
    const unsigned slot = cycles_ / 384 % 8;
    const bool second_half = cycles_ / 192 % 2 != 0;
    for (unsigned pin = 0; pin < pins.size(); ++pin) {
      const double common = pin == slot ? 8 : 2;
      const double segment = (pin + slot) % 3 == 0 ? 0 : 4;  // A third of the dots are lit, as in text
      const double first_half = pin < 8 ? common : segment;
      pins[pin].write(second_half ? 8 - first_half : first_half);
    }
  }

  unsigned cycles_ = 0;
};

}  // namespace

int sc_main(int argc, char** argv) {
  if (argc < 2) return 2;
  sc_core::sc_clock clock("clock", sc_core::sc_time(1 / 300e3, sc_core::SC_SEC));
  ConventionalModel model("model");
  model.clock(clock);
  sc_core::sc_trace_file* trace = argc > 2 ? sc_core::sc_create_vcd_trace_file(argv[2]) : nullptr;
  for (auto& pin : model.pins) sc_core::sc_trace(trace, pin, pin.name());
  sc_core::sc_start(std::stod(argv[1]), sc_core::SC_SEC);
  if (trace != nullptr) sc_core::sc_close_vcd_trace_file(trace);
  return 0;
}
