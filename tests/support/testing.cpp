#include "support/testing.h"

#include <sstream>

namespace ccbsim::tests {
namespace {

/// Any word from the kernel, such as a warning of two writers, fails the test that caused it.
class KernelReportsFail : public testing::Environment {
  void SetUp() override {
    sc_core::sc_report_handler::set_handler(
        [](const sc_core::sc_report& report, const sc_core::sc_actions& actions) {
          ADD_FAILURE() << "SystemC: " << report.what();
          sc_core::sc_report_handler::default_handler(report, actions);
        });
  }
};

[[maybe_unused]] const auto* const kernel_reports_fail =
    testing::AddGlobalTestEnvironment(new KernelReportsFail);

}  // namespace

void send(Bench& bench, const Names& writes) {
  for (const std::string& write : writes) {
    std::vector<std::uint8_t> bytes;
    std::istringstream words(write);
    for (unsigned byte = 0; words >> std::hex >> byte;) bytes.push_back(static_cast<std::uint8_t>(byte));
    bench.send(bytes);
    bench.wait(60_T);
  }
}

void start_dot_matrix(Bench& bench, const std::string& technique) {
  bench.power_on();
  send(bench, {technique});
}

void show_sample_text(Bench& bench, const std::string& technique) {
  start_dot_matrix(bench, technique);
  send(bench, {"20 00 A1", "53", "41", "4E", "59", "4F", "20", "4C",    "53",    "49",      "20",
               "4C",       "43", "37", "35", "38", "31", "32", "20 A0", "00 20", "FF 1F 41"});
}

Names rules_broken(const Bench& bench) {
  Names names;
  for (const Finding& finding : bench.findings()) names.emplace_back(name_of(finding.rule));
  return names;
}

double periods(const Bench& bench, std::optional<Time> time) {
  if (!time) return -1;
  // To a thousandth, which hides the rounding to whole picoseconds and nothing else.
  return std::round(seconds(*time) / seconds(bench.time_of(1000000_T)) * 1e9) / 1e3;
}

double period_of(Bench& bench, const std::string& pin) {
  const std::optional<Pulse> pulse = bench.measure_pulse(pin, 12000_T);
  return pulse ? periods(bench, pulse->period) : -1;
}

Names keys_reported(Bench& bench) {
  if (bench.is_high("DO") && !bench.wait_for("DO", false, 9602_T)) return {"no request"};
  return bench.read_keys().keys;
}

Names digit_dots(const Picture& picture, int digit) {
  Names rows;
  for (int common = 2; common <= picture.commons; ++common) {
    rows.emplace_back();
    for (int segment = 5 * digit - 4; segment <= 5 * digit; ++segment)
      rows.back() += picture.dot(common, segment).lit ? '#' : '.';
  }
  return rows;
}

}  // namespace ccbsim::tests
