#include "cli/options.h"

#include <csignal>
#include <cstdio>
#include <filesystem>

#include "output/terminal.h"
#include "text/strings.h"

namespace ccbsim {

void add_simulation_options(CLI::App& command, SimulationArguments& arguments) {
  command.add_option("--vcd", arguments.vcd, "Write the waveforms; as FST if the name ends in .fst")
      ->type_name("FILE");
  command
      .add_option("--trace", arguments.trace_groups,
                  "What --vcd holds, of bus,supply,keys,lcd,internal,osc (default: all but osc)")
      ->type_name("GROUPS")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->needs("--vcd");
  command.add_option("--trace-from", arguments.trace_from, "Begin --vcd at this simulated time")
      ->type_name("TIME")
      ->needs("--vcd");
  command.add_option("--trace-to", arguments.trace_to, "End --vcd at this simulated time")
      ->type_name("TIME")
      ->needs("--vcd");
  command.add_option("--png", arguments.png, "Write a picture of the glass at the end")->type_name("FILE");
  command.add_option("--html", arguments.html, "Write a report that works offline")->type_name("FILE");
  command
      .add_option("--json", arguments.json, "Write the result; with -, it is all that standard output holds")
      ->type_name("FILE");
  command.add_option("--junit", arguments.junit, "Write the result as JUnit XML")->type_name("FILE");
  command.add_flag("--log", arguments.log, "Print each transfer, decoded");
  command.add_flag("--pictures", arguments.pictures,
                   "Draw each picture that the glass shows, not only the last");
  command.add_option("--osc", arguments.osc, "Set the oscillator, such as 210kHz")->type_name("FREQUENCY");
  command.add_option("--vdd", arguments.vdd, "Set the board's VDD, such as 3.3V")->type_name("VOLTS");
  command.add_option("--vlcd", arguments.vlcd, "Set the board's VLCD, such as 6V")->type_name("VOLTS");
  command.add_option("--vdet", arguments.vdet, "Set the chip's reset threshold, such as 2.3V")
      ->type_name("VOLTS");
  command.add_option("--do-delay", arguments.do_delay, "Set the chip's delay to DO, such as 800ns")
      ->type_name("TIME");
  command
      .add_option("--external-clock", arguments.external_clock, "Set the board's clock (default: as --osc)")
      ->type_name("FREQUENCY");
  command.add_flag("--corners", arguments.corners, "Run on the slowest, the typical and the fastest chip");
  command.add_option("--samples", arguments.samples, "Run on N chips drawn from the datasheet's spread")
      ->type_name("N")
      ->check(CLI::Range(1, 100'000).description(""));
  command
      .add_option("--shard", arguments.shard,
                  "Run only every Nth scenario, sample or corner, from the Kth (1 to N)")
      ->type_name("K/N");
  command.add_flag("--margins", arguments.margins, "Print how close the run came to each limit");
  command
      .add_option("--baseline", arguments.baseline, "Fail on any difference from this earlier --json result")
      ->type_name("FILE");
  command
      .add_option("--tolerance", arguments.tolerance,
                  "How far a measurement may move: 1T, 50us or 2% (default: 0)")
      ->type_name("TIME")
      ->needs("--baseline");
  command.add_option("--seed", arguments.seed, "Seed undefined memory and key bounce (default: 1)")
      ->type_name("N")
      ->check(CLI::NonNegativeNumber.description(""))
      ->take_last();  // A sample's own follows that of its suite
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

void add_live_options(CLI::App& command, SimulationArguments& arguments) {
  const auto take_port = [&arguments](const std::string& text) {
    const std::optional<long long> port = text.empty() ? 0 : whole_number(text);
    if (!port || *port < 0 || *port > 65535) {
      throw InputError("--live: " + quote(text) + " is not a port from 0 to 65535; put files before --live");
    }
    arguments.live = static_cast<int>(*port);
  };
  command
      .add_option_function<std::string>("--live", take_port,
                                        "Run in real time under a web page, on that port or a free one")
      ->type_name("[PORT]")
      ->expected(0, 1);
  command.add_option("--record", arguments.record, "Write the session as a scenario")
      ->type_name("FILE")
      ->needs("--live");
  command.callback([&command, &arguments] {
    std::vector<std::string> typed;
    for (const std::string name :
         {"--pins", "--mcu", "--clock", "--pin-time", "--seed", "--allow", "--strict"}) {
      const CLI::Option* option = command.get_option_no_throw(name);
      if (option == nullptr || option->empty()) continue;
      typed.push_back(option->get_expected_max() == 0 ? name
                                                      : name + " " + join(option->reduced_results(), ","));
    }
    arguments.beyond_scenario = join(typed, " ");
  });
}

void add_firmware_options(CLI::App& command, FirmwareArguments& arguments) {
  command
      .add_option("--chip", arguments.chip,
                  "A part number, or the path of a description (default: the scenario's; or on an AVR, from "
                  "the traffic)")
      ->type_name("CHIP");
  command
      .add_option("--scenario", arguments.scenario,
                  "Press keys and check; the run ends with it, or with a longer --for")
      ->type_name("FILE");
  command.add_option("--for", arguments.length, "Run for this simulated time, such as 2s")->type_name("TIME");
}

int run_program(int argc, char** argv, const std::string& description,
                const std::function<std::function<int()>(CLI::App&)>& define) {
  std::signal(SIGPIPE, SIG_IGN);  // The runs and their files do not depend on anyone reading along
  try {
    CLI::App app(description, std::filesystem::path(argv[0]).filename().string());
    app.set_version_flag("--version", "ccbsim " CCBSIM_VERSION);
    app.footer(
        "Exit status: 0 passed, 1 an expectation failed or an error was found, 2 unusable input or output.");
    app.get_formatter()->column_width(24);
    const std::function<int()> command = define(app);
    try {
      app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      return app.exit(error) == 0 ? exit_passed : exit_unusable;
    }
    return command();
  } catch (const InputError& error) {
    complain(error.what());
  } catch (const std::exception& error) {
    complain(std::string("internal error: ") + error.what());
  }
  return exit_unusable;
}

int native_firmware_main(int argc, char** argv, const char* module_path) {
  SimulationArguments simulation;
  FirmwareArguments firmware;
  std::string pin_time = "500ns";
  return run_program(
      argc, argv, "Runs this firmware against a simulated CCB LCD driver.", [&](CLI::App& app) {
        add_firmware_options(app, firmware);
        app.add_option("--pin-time", pin_time, "What a pin access takes (default: 500ns)")->type_name("TIME");
        add_simulation_options(app, simulation);
        add_live_options(app, simulation);
        app.footer("Example: " + app.get_name() + " --chip LC75812 --for 2s --log");
        return [&, name = app.get_name()] {
          return native_firmware_command(name, module_path, pin_time, firmware, simulation);
        };
      });
}

}  // namespace ccbsim
