#include "scenario/run.h"

#include <algorithm>

#include "board/rig.h"
#include "text/strings.h"

namespace ccbsim {

Run::Run(const Scenario& scenario, const BoardOptions& board)
    : bench(scenario.part, board), scenario_(scenario), result_{scenario.name, scenario.file,
                                                                scenario.part, bench.rig().board.oscillator(),
                                                                false,         {},
                                                                board.glass} {
  if (scenario.attach_host) scenario.attach_host(bench.rig());
}

void Run::execute_steps() {
  try {
    repeat(scenario_.steps, 1);
  } catch (const InputError& error) {
    result_.error = fmt::format("{}:{}: step {}: {}", printable(scenario_.file), step_->line, step_->number,
                                error.what());
    result_.unusable = true;
  } catch (const RunCutShort& reason) {
    result_.error = fmt::format("{} at {}", reason.what(), to_string(bench.now()));
  }
}

void Run::repeat(const std::vector<Step>& steps, std::int64_t times) {
  const Kernel& kernel = bench.rig().kernel;
  for (std::int64_t round = 0; round < times; ++round) {
    for (const Step& step : steps) {
      if (gave_up()) return note_cap("failures");
      step_ = &step;
      step.action(*this);
      if (kernel.heartbeat) kernel.heartbeat();  // A loop may take no simulated time at all
    }
  }
}

void Run::fail(std::string expected, std::string seen) {
  if (!gave_up())
    result_.failures.push_back(
        {step_->number, step_->line, bench.now(), std::move(expected), std::move(seen)});
}

void Run::note_measurement(const std::string& label, std::string what, Time value) {
  if (result_.measurements.size() == RunResult::max_measurements) return note_cap("measurements");
  result_.measurements.push_back({step_->number, label, std::move(what), value});
}

void Run::note_cap(const std::string& list) {
  if (std::find(result_.capped.begin(), result_.capped.end(), list) == result_.capped.end())
    result_.capped.push_back(list);
}

void Run::expect_finding(Rule rule) {
  const std::vector<Finding>& findings = bench.findings();
  bool fired = false;
  std::vector<std::string> others;
  for (std::size_t place = 0; place < findings.size(); ++place) {
    if (findings[place].rule == rule) {
      expected_findings_.insert(place);
      fired = true;
    } else {
      others.emplace_back(name_of(findings[place].rule));
    }
  }
  if (!fired)
    fail(fmt::format("the finding {}", name_of(rule)),
         others.empty() ? "none" : "only " + join(others, ", "));
}

std::string Run::time_text(Time time) const { return time_in_both_units(time, result_.oscillator); }

RunResult Run::result(const Strictness& strictness) {
  if (bench.rig().recorder.key_reads_capped) note_cap("key_reads");
  const Microcontroller* microcontroller = bench.rig().microcontroller.get();
  if (microcontroller != nullptr && microcontroller->uart.capped) note_cap("uart");
  RunResult result = result_;
  if (microcontroller != nullptr) result.uart = microcontroller->uart.text;
  result.display = bench.picture();
  result.simulated = bench.now();
  result.transfers = bench.transfers();
  result.key_reads = bench.key_reads();
  result.passed = result.failures.empty() && result.error.empty();
  for (const Finding& finding : bench.findings()) {
    const bool accepted =
        expected_findings_.count(result.findings.size()) != 0 || strictness.allowed.count(finding.rule) != 0;
    const bool serious =
        severity_of(finding.rule) >= (strictness.warnings_fail ? Severity::warning : Severity::error);
    result.findings.push_back({finding, accepted, serious && !accepted});
    if (result.findings.back().fails_run) result.passed = false;
  }
  return result;
}

}  // namespace ccbsim
