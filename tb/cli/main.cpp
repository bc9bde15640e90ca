#include <CLI/CLI.hpp>
#include <cstdio>

#include "ccbsim/error.h"
#include "cli/commands.h"

namespace ccbsim {
namespace {

void add_simulation_options(CLI::App& command, SimulationArguments& arguments) {
  command.add_option("--vcd", arguments.vcd, "Write the waveforms")->type_name("FILE");
  command
      .add_option("--trace", arguments.trace_groups,
                  "What --vcd holds, of bus,supply,keys,lcd,internal,osc (default: all but osc)")
      ->type_name("GROUPS")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->needs("--vcd");
  command
      .add_option("--json", arguments.json, "Write the result; with -, it is all that standard output holds")
      ->type_name("FILE");
  command.add_flag("--log", arguments.log, "Print each transfer, decoded");
  command.add_flag("--pictures", arguments.pictures,
                   "Draw each picture that the glass shows, not only the last");
  command.add_option("--osc", arguments.osc, "Set the oscillator, such as 210kHz")->type_name("FREQUENCY");
  command.add_option("--seed", arguments.seed, "Seed undefined memory and key bounce (default: 1)")
      ->type_name("N")
      ->check(CLI::NonNegativeNumber.description(""));
  command.add_option("--allow", arguments.allow, "Accept a rule's findings")
      ->type_name("RULE")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.add_flag("--strict", arguments.strict, "Fail on warnings too");
  command.add_option("--jobs,-j", arguments.jobs, "Runs at a time, each in its own process (default: 1)")
      ->type_name("N")
      ->check(CLI::Range(1, 256).description(""));
  command
      .add_option("--timeout", arguments.timeout, "Fail a run that takes longer in real time, such as 60s")
      ->type_name("TIME");
}

int run_program(int argc, char** argv) {
  CLI::App app("A cycle-accurate simulator of the Sanyo/onsemi CCB LCD drivers with key scan.", "ccbsim");
  app.set_version_flag("--version", "ccbsim " CCBSIM_VERSION);
  app.require_subcommand(1);
  app.footer("Exit status: 0 passed, 1 an expectation failed or an error was found, 2 unusable input.");
  app.get_formatter()->column_width(24);

  SimulationArguments simulation;
  std::vector<std::string> scenarios;
  CLI::App* run = app.add_subcommand("run", "Run scenarios");
  run->add_option("SCENARIO", scenarios, "Files, or folders of them")->required()->type_name("");
  add_simulation_options(*run, simulation);
  run->footer("Example: ccbsim run tb/examples/lc75812-sample.json --log --vcd sample.vcd");

  std::string chip;
  std::string json;
  CLI::App* chips = app.add_subcommand("chips", "List the chips, or one's pins, timing and graded facts");
  chips->add_option("CHIP", chip, "A part number, or the path of a description")->type_name("");
  chips->add_option("--json", json, "Write the description, in a form that loads back")->type_name("FILE");
  chips->footer("Example: ccbsim chips lc75812 --json my-chip.json");

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_passed : exit_unusable;
  }
  if (run->parsed()) return run_command(scenarios, simulation);
  return chips_command(chip, json);
}

}  // namespace
}  // namespace ccbsim

int main(int argc, char** argv) {
  try {
    return ccbsim::run_program(argc, argv);
  } catch (const ccbsim::InputError& error) {
    std::fprintf(stderr, "ccbsim: %s\n", error.what());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "ccbsim: internal error: %s\n", error.what());
  }
  return ccbsim::exit_unusable;
}
