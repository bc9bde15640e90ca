// An LC75812 in an sc_main of one's own, with plain signals and sc_trace. It lights one dot, and measures the
// RMS voltage across it.

#include <ccbsim/chip.h>
#include <ccbsim/pin_adapter.h>

#include <cmath>
#include <iostream>

using namespace sc_core;

namespace {

struct Bus {
  sc_signal<bool> ce{"CE"}, cl{"CL"}, di{"DI"}, dout{"DO"};

  /// Each byte goes least significant bit first: the address while CE is low, the data while it is high.
  void write(const std::vector<unsigned>& bytes) {
    clock_out(0x42);
    set(ce, true);
    for (const unsigned byte : bytes) clock_out(byte);
    set(ce, false);
    sc_start(200, SC_US);  // The instruction's execution time
  }

  void clock_out(unsigned byte) {
    for (int bit = 0; bit < 8; ++bit) {
      set(di, (byte >> bit & 1U) != 0);
      set(cl, true);
      set(cl, false);
    }
  }

  static void set(sc_signal<bool>& pin, bool level) {
    pin = level;
    sc_start(1, SC_US);
  }
};

struct FindingPrinter : ccbsim::ChipObserver {
  void on_finding(const ccbsim::Finding& finding) override {
    std::cout << name_of(finding.rule) << ": " << finding.message << '\n';
    ++count;
  }

  int count = 0;
};

}  // namespace

int sc_main(int /*argc*/, char** /*argv*/) {
  Bus bus;
  sc_signal<double> vdd("VDD", 3.3);
  sc_signal<double> vlcd("VLCD", 8.0);
  FindingPrinter findings;

  ccbsim::Chip chip("chip", ccbsim::Part::named("LC75812"), {}, &findings);
  chip.ce(bus.ce);
  chip.cl(bus.cl);
  chip.di(bus.di);
  chip.dout(bus.dout);
  chip.vdd(vdd);
  chip.vlcd(vlcd);
  ccbsim::PinAdapter pins("pins", chip);
  const sc_signal<double>& com1 = pins.volts("COM1");
  const sc_signal<double>& s1 = pins.volts("S1");

  sc_trace_file* trace = sc_create_vcd_trace_file("own_sc_main");
  for (const sc_signal<bool>* pin : {&bus.ce, &bus.cl, &bus.di, &bus.dout})
    sc_trace(trace, *pin, pin->name());
  sc_trace(trace, com1, "COM1");
  sc_trace(trace, s1, "S1");

  bus.write({0x80});              // Set display technique
  bus.write({0x01, 0x00, 0x60});  // ADRAM data write: AD1 of digit 1
  bus.write({0x01, 0x00, 0x42});  // Display on: digit 1's ADATA

  const int frame_us = 10240;
  double squares = 0;
  for (int us = 0; us < frame_us; ++us, sc_start(1, SC_US)) squares += std::pow(com1.read() - s1.read(), 2);
  sc_close_vcd_trace_file(trace);

  const double rms = std::sqrt(squares / frame_us);
  const double textbook = 8.0 * std::sqrt((1 + 7 / 16.0) / 8);
  std::cout << "COM1 - S1: " << rms << " V RMS; a lit dot should see " << textbook << " V\n";
  return findings.count == 0 && std::abs(rms - textbook) < 1e-3 ? 0 : 1;
}
