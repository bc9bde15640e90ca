#include "output/junit.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "text/strings.h"

namespace ccbsim {
namespace {

using nlohmann::json;

std::string text_of(const json& value) { return escape_markup(value.get<std::string>()); }

std::string test_case(const json& run) {
  std::vector<std::string> problems;
  std::vector<std::string> remarks;
  if (run.contains("error")) problems.push_back(text_of(run["error"]));
  for (const json& failure : run["failures"]) problems.push_back(text_of(failure["message"]));
  for (const json& finding : run["findings"]) {
    (finding["fails_run"] == true ? problems : remarks)
        .push_back(fmt::format("{} {} at {} s: {}", text_of(finding["severity"]), text_of(finding["rule"]),
                               finding["at_s"].get<double>(), text_of(finding["message"])));
  }
  for (const json& hint : run["hints"]) remarks.push_back(text_of(hint));

  std::string xml = fmt::format("    <testcase classname=\"{}\" name=\"{}{}\" file=\"{}\" time=\"{:.6f}\">\n",
                                text_of(run["chip"]), text_of(run["name"]),
                                run.contains("corner") ? " (" + text_of(run["corner"]) + ")" : "",
                                text_of(run["file"]), run["simulated_s"].get<double>());
  if (!problems.empty()) {
    xml += fmt::format("      <{0} message=\"{1}\">{2}</{0}>\n", run.contains("error") ? "error" : "failure",
                       problems.front(), join(problems, "\n"));
  }
  if (!remarks.empty()) xml += fmt::format("      <system-out>{}</system-out>\n", join(remarks, "\n"));
  return xml + "    </testcase>\n";
}

}  // namespace

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char32_t character : decode_utf8(printable(text))) {
    if (std::u32string_view(U"&<>\"'").find(character) != std::u32string_view::npos) {
      escaped += fmt::format("&#{};", static_cast<unsigned>(character));
    } else {
      escaped += encode_utf8(character == 0xFFFE || character == 0xFFFF ? replacement_character
                                                                        : character);  // Not XML
    }
  }
  return escaped;
}

std::string junit_xml(const std::vector<std::string>& runs) {
  std::string cases;
  int failures = 0;
  int errors = 0;
  for (const std::string& text : runs) {
    const json run = json::parse(text);
    cases += test_case(run);
    if (run["passed"] == false) ++(run.contains("error") ? errors : failures);
  }
  const std::string counts =
      fmt::format(R"(name="ccbsim" tests="{}" failures="{}" errors="{}")", runs.size(), failures, errors);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0}>\n{1}  "
      "</testsuite>\n</testsuites>\n",
      counts, cases);
}

}  // namespace ccbsim
