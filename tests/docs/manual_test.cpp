// Runs what the manual shows. Every ```sh block must succeed. A ```json block whose first line is a comment
// with a file name is saved under it for the commands after it. ```bash blocks install or build, and the
// scripts cover them.

#include <regex>

#include "description/description.h"
#include "rules/rule_book.h"
#include "support/program.h"

namespace ccbsim::tests {
namespace {

namespace fs = std::filesystem;

Names manual_pages() {
  Names pages{"README.md"};
  for (const auto& entry : fs::directory_iterator(CCBSIM_SOURCE_DIR "/docs")) {
    if (entry.path().extension() == ".md") pages.push_back("docs/" + entry.path().filename().string());
  }
  std::sort(pages.begin(), pages.end());
  return pages;
}

/// Each as its language and its text.
std::vector<std::pair<std::string, std::string>> code_blocks(const std::string& page) {
  std::vector<std::pair<std::string, std::string>> blocks;
  std::istringstream lines(page);
  bool inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.substr(0, 3) == "```") {
      inside = !inside;
      if (inside) blocks.emplace_back(line.substr(3), "");
    } else if (inside) {
      blocks.back().second += line + "\n";
    }
  }
  return blocks;
}

class ManualPage : public ProgramTest, public testing::WithParamInterface<std::string> {};

INSTANTIATE_TEST_SUITE_P(, ManualPage, testing::ValuesIn(manual_pages()),
                         [](const auto& test) { return fs::path(test.param).stem().string(); });

TEST_P(ManualPage, HasCommandsAndScenariosThatWork) {
  for (const char* name : {"tb", "tests", "docs"})
    fs::create_symlink(fs::path(CCBSIM_SOURCE_DIR) / name, folder / name);
  fs::create_symlink(fs::path(CCBSIM_PROGRAM).parent_path(), folder / "build");
  const std::string page = source_text(GetParam());
  for (const auto& [language, text] : code_blocks(page)) {
    if (language == "json" && text.substr(0, 3) == "// ") write(text.substr(3, text.find('\n') - 3), text);
    if (language == "json" && text.find("\"steps\"") != std::string::npos) {
      const std::string name = text.substr(3, text.find('\n') - 3);
      EXPECT_NE(page.find(" " + name, page.find(text) + text.size()), std::string::npos)
          << "no command runs\n"
          << text;
    }
    if (language != "sh" ||
        (text.find("ccbsim cosim") != std::string::npos && !available(can_run_avr(), "the AVR tools"))) {
      continue;
    }
    if (text.find(".fst") != std::string::npos && !has_tool("vcd2fst")) continue;
    const Outcome outcome = shell("set -e\n" + text);
    EXPECT_EQ(outcome.status, 0) << text << outcome.out << outcome.err;
  }
}

TEST_P(ManualPage, LinksOnlyToWhatExists) {
  const std::string page = source_text(GetParam());
  const std::regex link(R"(\]\(([^)#:]+)(#[^)]*)?\))");
  for (auto match = std::sregex_iterator(page.begin(), page.end(), link); match != std::sregex_iterator();
       ++match) {
    EXPECT_TRUE(fs::exists((fs::path(CCBSIM_SOURCE_DIR) / GetParam()).parent_path() / (*match)[1].str()))
        << (*match)[1];
  }
  if (GetParam() != "README.md") {
    EXPECT_THAT(source_text("README.md"), HasSubstr("](" + GetParam() + ")"));
  }
}

TEST(Manual, TheRulesPageHasEveryRule) {
  const std::string page = source_text("docs/rules.md");
  for (const RuleEntry& entry : rule_book()) {
    EXPECT_THAT(page, HasSubstr("| `" + std::string(entry.name) + "` | " +
                                std::string(name_of(entry.severity)) + " |"));
  }
}

TEST(Manual, TheFidelityPageHasEveryFactThatIsNotTheDatasheets) {
  const std::string page = source_text("docs/fidelity.md");
  for (const std::string& name : Part::built_in_names()) {
    const Part part = Part::named(name);
    for (const Fact& fact : part.description().facts) {
      if (fact.grade == Grade::datasheet) continue;
      EXPECT_THAT(page,
                  testing::ContainsRegex(name + "[^|]*\\| " + std::string(name_of(fact.grade)) + " \\| " +
                                         std::regex_replace(fact.text, std::regex("[().]"), ".")));
    }
  }
}

}  // namespace
}  // namespace ccbsim::tests
