#pragma once

#include <vector>

#include "cli/commands.h"
#include "scenario/scenario.h"

namespace ccbsim {

/// Runs scenarios under the command line's options, writes the outputs and returns the exit status.
/// Throws InputError before anything runs, or when an output cannot be written.
/// `left_out` are the scenarios of other shards, which a baseline must not miss.
int simulate(const std::vector<Scenario>& scenarios, const SimulationArguments& arguments,
             const std::vector<Scenario>& left_out = {});

}  // namespace ccbsim
