#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "cli/shard.h"
#include "cli/simulation.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> scenarios_in(const fs::path& folder) {
  std::vector<std::string> files;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const std::string name = lower(entry->path().filename().string());
    if (starts_with(name, ".")) {
      entry.disable_recursion_pending();
    } else if ((ends_with(name, ".json") || ends_with(name, ".jsonc")) &&
               !is_companion_file(entry->path().string())) {
      files.push_back(entry->path().string());
    }
  }
  if (error) throw InputError(fmt::format("cannot read {}: {}", printable(folder.string()), error.message()));
  if (files.empty()) {
    throw InputError(fmt::format("{} holds no scenario (*.json)", printable(folder.string())));
  }
  std::sort(files.begin(), files.end());
  return files;
}

/// Every run is a fork of this process, and the more that holds, the slower each fork is.
Scenario load_for_suite(const std::string& file, std::size_t suite_size) {
  Scenario scenario = load_scenario(file);
  std::error_code ignored;
  scenario.is_outline = suite_size > 1 && fs::is_regular_file(file, ignored);
  if (scenario.is_outline) scenario.steps = std::vector<Step>();
  return scenario;
}

}  // namespace

int run_command(const std::vector<std::string>& paths, const SimulationArguments& arguments) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    std::error_code ignored;
    const std::vector<std::string> found =
        fs::is_directory(path, ignored) ? scenarios_in(path) : std::vector{path};
    files.insert(files.end(), found.begin(), found.end());
  }

  // Without samples it is the files that are shared out, and not their runs.
  SimulationArguments rest = arguments;
  const Shard shard(arguments.samples == 0 ? std::exchange(rest.shard, "") : "");
  std::vector<Scenario> left_out;

  std::vector<Scenario> scenarios;
  std::vector<std::string> complaints;
  for (std::size_t place = 0; place < files.size(); ++place) {
    try {
      if (shard.has(place) || !arguments.baseline.empty()) {
        (shard.has(place) ? scenarios : left_out).push_back(load_for_suite(files[place], files.size()));
      }
    } catch (const InputError& error) {
      if (shard.has(place)) complaints.emplace_back(error.what());
    }
  }
  if (!complaints.empty()) throw InputError(join(complaints, "\n"));
  return simulate(scenarios, rest, left_out);
}

}  // namespace ccbsim
