#include <fmt/format.h>

#include <fstream>

#include "support/program.h"

namespace ccbsim::tests {
namespace {

using TimingTable = ProgramTest;

std::string table_row(const nlohmann::json& measurement) {
  const std::string label = measurement["label"];
  const std::string stated = label.substr(label.rfind(" = ") + 3);
  std::string figure = label.substr(0, label.rfind(" = "));
  const std::string what = measurement["what"];
  const bool from_rule = what.substr(what.size() - 3) == " at";
  if (const std::size_t open = what.find('('); open != std::string::npos) {
    figure += ": " + what.substr(open + 1, what.find_first_of(",)") - open - 1);
  }
  const Time time = std::chrono::round<Time>(std::chrono::duration<double>(measurement["s"].get<double>()));
  const std::string value = stated.back() == 'T'
                                ? fmt::format("{:g}T", std::round(measurement["T"].get<double>() * 100) / 100)
                                : to_string(time);
  return fmt::format("| {} | {} | {}{} |\n", figure, stated, from_rule ? "reported at " : "", value);
}

TEST_F(TimingTable, TheSuitePassesAndTheManualHasItsFigures) {
  const Outcome outcome = ccbsim(R"(run "$SOURCE/tests/timing" --strict --json -)");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  std::string tables;
  const nlohmann::json result = outcome.json();
  for (const auto& run : result["runs"]) {
    tables += fmt::format("\n## {} at {}\n\n| Figure | Datasheet | Measured |\n|---|---|---|\n",
                          run["chip"].get<std::string>(), to_string(Hertz(run["osc_hz"])));
    for (const auto& measurement : run["measurements"]) tables += table_row(measurement);
  }
  const std::string page = source_text("docs/timing.md");
  const std::string current = page.substr(0, page.find("\n## ")) + tables;
  if (std::getenv("CCBSIM_UPDATE_DOCS") != nullptr) {
    std::ofstream(CCBSIM_SOURCE_DIR "/docs/timing.md") << current;
  }
  EXPECT_EQ(source_text("docs/timing.md"), current)
      << "to rewrite it, run this test with CCBSIM_UPDATE_DOCS=1";
}

}  // namespace
}  // namespace ccbsim::tests
