#pragma once

#include <nlohmann/json.hpp>

#include "bench/rig.h"
#include "scenario/run.h"

namespace ccbsim {

/// What the live page shows; live/panel.js has the types. None of these moves the simulation.

/// What never changes.
nlohmann::json panel_setup(const Scenario& scenario, const Rig& rig, bool recording);
/// The glass, the keys, the ports and the pins, which must show at once.
nlohmann::json panel_view(Rig& rig);
/// With the failed expectations: so far, and at the end.
nlohmann::json panel_findings(Run& run, const Scenario& scenario);
nlohmann::json panel_findings(const RunResult& result);

}  // namespace ccbsim
