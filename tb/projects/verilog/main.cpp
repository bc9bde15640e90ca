// A CCB master in Verilog, through Verilator's SystemC output, enables an LC75812's key scan and reads a key.

#include <ccbsim/chip.h>

#include <iostream>

#include "Vccb_master.h"

using namespace sc_core;

namespace {

struct Testbench : sc_module, ccbsim::ChipObserver {
  sc_clock clk{"clk", 2, SC_US};
  sc_signal<bool> start, busy, ce, cl, di, dout;
  sc_signal<std::uint32_t> address, length;
  sc_signal<std::uint64_t> tx, rx;
  sc_signal<double> vdd{"vdd", 3.3};
  sc_signal<ccbsim::ScanLines> ks;
  sc_signal<ccbsim::KeyInputs> ki;

  Vccb_master master{"master"};
  ccbsim::Chip chip{"chip", ccbsim::Part::named("LC75812"), {}, this};
  int findings = 0;
  bool passed = false;

  SC_HAS_PROCESS(Testbench);
  explicit Testbench(const sc_module_name& name) : sc_module(name) {
    master.clk(clk);
    master.start(start);
    master.address(address);
    master.length(length);
    master.tx(tx);
    master.rx(rx);
    master.busy(busy);
    master.ce(ce);
    master.cl(cl);
    master.di(di);
    master.dout(dout);

    chip.ce(ce);
    chip.cl(cl);
    chip.di(di);
    chip.dout(dout);
    chip.vdd(vdd);
    chip.ks(ks);
    chip.ki(ki);

    SC_THREAD(run);
    SC_METHOD(hold_kd13);
    sensitive << ks;
  }

  void on_finding(const ccbsim::Finding& finding) override {
    std::cout << name_of(finding.rule) << ": " << finding.message << '\n';
    ++findings;
  }

  /// KD13 joins KS3 to KI3.
  void hold_kd13() { ki = ccbsim::KeyInputs{ks.read().high & 0b100U}; }

  void transfer(std::uint32_t to, std::uint32_t bits, std::uint64_t data) {
    address = to;
    length = bits;
    tx = data;
    start = true;
    wait(busy.posedge_event());
    start = false;
    wait(busy.negedge_event());
  }

  void run() {
    transfer(0x42, 8, 0x80);  // Set display technique
    wait(200, SC_US);
    transfer(0x42, 48, 0x900FE0000000);  // Scan all keys
    const double enabled = sc_time_stamp().to_seconds();
    wait(dout.negedge_event());
    const double latency = (sc_time_stamp().to_seconds() - enabled) * 300e3;
    transfer(0x43, 40, 0);
    const std::uint64_t keys = rx.read() >> 1U;  // After the don't-care bit, KD1 is bit 0

    std::cout << "DO fell after " << latency << "T; the key data is " << std::hex << keys << "H\n";
    passed = findings == 0 && latency >= 4800 && latency <= 4801 && keys == 1U << 12U;
    sc_stop();
  }
};

}  // namespace

int sc_main(int /*argc*/, char** /*argv*/) {
  Testbench testbench("testbench");
  sc_start(50, SC_MS);
  return testbench.passed ? 0 : 1;
}
