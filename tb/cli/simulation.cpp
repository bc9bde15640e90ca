#include "cli/simulation.h"

#include "board/rig.h"
#include "cli/run_plan.h"
#include "output/result_json.h"
#include "output/terminal.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

void print(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stdout); }

/// Shows UART output a line at a time, as it comes.
class UartPrinter {
public:
  void put(char byte) {
    constexpr std::size_t longest_line = 400;
    if (byte != '\r' && byte != '\n') line_ += byte;
    if (byte == '\n' || line_.size() == longest_line) end_line();
  }

  void end_line() {
    if (!line_.empty())
      print(fmt::format("{:12.6f} ms  uart {}\n", seconds(simulated_now()) * 1e3, printable(line_)));
    line_.clear();
  }

private:
  std::string line_;
};

void attach_outputs(Rig& rig, const Job& job, const RunPlan& plan, UartPrinter& uart, bool colour) {
  const SimulationArguments& arguments = plan.arguments;
  if (!arguments.vcd.empty()) {
    TraceOptions trace = plan.trace;
    trace.path = job.own_file(arguments.vcd);
    rig.tracer = std::make_unique<VcdTracer>("tracer", rig.board, trace);
  }
  if (arguments.log) {
    rig.recorder.log = [&rig](const Transfer& transfer) {
      rig.board.panel.flush_picture();  // So that pictures and transfers come in order of time
      print(describe(transfer));
    };
  }
  if (arguments.pictures) {
    rig.board.panel.on_picture = [&job, colour](Time since, const Picture& picture) {
      print(fmt::format("from {}{}\n{}", to_string(since), picture.text ? ": " + quote(*picture.text) : "",
                        draw_picture(picture, job.scenario->part, job.board.glass, colour)));
    };
  }
  if (rig.microcontroller && plan.jobs.size() == 1)
    rig.microcontroller->uart.on_byte = [&uart](char byte) { uart.put(byte); };
  rig.kernel.heartbeat = [&rig] {
    if (rig.tracer) rig.tracer->check();
    if (const std::optional<std::string> reason = stop_request()) throw RunCutShort("the run " + *reason);
    if (rig.microcontroller && !rig.microcontroller->failure.empty())
      throw RunCutShort(rig.microcontroller->failure);
  };
}

RunResult result_without_run(const Job& job, std::string error) {
  const Part& part = job.scenario->part;
  RunResult result{job.scenario->name, job.scenario->file, part,
                   job.board.osc.value_or(part.description().oscillator.rc.typ)};
  result.error = std::move(error);
  return result;
}

RunResult run_job(const Job& job, const RunPlan& plan, bool colour) {
  UartPrinter uart;
  Run run(*job.scenario, job.board);
  Rig& rig = run.bench.rig();
  attach_outputs(rig, job, plan, uart, colour);
  run.execute_steps();
  uart.end_line();
  RunResult result = run.result(plan.strictness);
  rig.board.panel.flush_picture();
  if (rig.tracer) rig.tracer->close();
  return result;
}

/// In the child process. The reply is the exit status that this run calls for, as a digit, and then its JSON.
std::string run_and_report(const Job& job, const RunPlan& plan, bool colour) {
  RunResult result = result_without_run(job, {});
  try {
    result = run_job(job, plan, colour);
  } catch (const InputError& error) {
    result.error = error.what();
    result.unusable = true;
  }
  if (result.unusable) {
    std::fflush(stdout);
    fmt::print(stderr, "ccbsim: {}\n", result.error);
    return std::to_string(exit_unusable) + run_json(result);
  }
  const bool draw = !plan.arguments.pictures && (plan.jobs.size() == 1 || !result.passed);
  print(summarise(result, draw, /*with_details=*/plan.jobs.size() == 1 || !result.passed, colour));
  return std::to_string(result.passed ? exit_passed : exit_failed) + run_json(result);
}

}  // namespace

int simulate(const std::vector<Scenario>& scenarios, const SimulationArguments& arguments) {
  const RunPlan plan(scenarios, arguments);
  const bool colour = wants_colour(plan.text);
  std::vector<std::string> runs;
  int status = exit_passed;
  std::size_t passed = 0;

  const auto task = [&](std::size_t index) { return run_and_report(plan.jobs[index], plan, colour); };
  const auto done = [&](std::size_t index, const ChildOutcome& outcome) {
    const int run_status = outcome.reply ? outcome.reply->front() - '0' : exit_failed;
    status = std::max(status, run_status);
    if (run_status == exit_passed) ++passed;
    if (outcome.reply) return runs.push_back(outcome.reply->substr(1));
    const RunResult result = result_without_run(plan.jobs[index], "the run " + outcome.death);
    std::fputs(summarise(result, /*draw=*/false, /*with_details=*/true, colour).c_str(), plan.text);
    runs.push_back(run_json(result));
  };
  run_in_children(plan.jobs.size(), plan.limits, plan.text, task, done);

  if (plan.jobs.size() != 1) fmt::print(plan.text, "{} passed, {} failed\n", passed, runs.size() - passed);
  if (!arguments.json.empty()) write_file(arguments.json, result_json(runs));
  pass_on_interrupt();
  return status;
}

}  // namespace ccbsim
