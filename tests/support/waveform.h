#pragma once

#include <cstdint>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace ccbsim::tests {

/// A VCD, read without any of the project's code.
struct Waveform {
  struct Variable {
    std::string type;
    std::map<std::int64_t, double> changes;

    [[nodiscard]] double at(std::int64_t time) const { return std::prev(changes.upper_bound(time))->second; }
  };

  explicit Waveform(const std::string& vcd) {
    std::istringstream words(vcd);
    std::map<std::string, Variable*> by_code;
    std::string scope;
    std::string code;
    for (std::string word; words >> word && word != "$enddefinitions";) {
      if (word == "$scope") words >> word >> scope;
      if (word != "$var") continue;
      std::string type;
      words >> type >> word >> code >> word;
      by_code[code] = &variables[(scope + ".").append(word)];
      by_code[code]->type = type;
    }
    for (std::string word; words >> word;) {
      if (word[0] == '#') end = std::stoll(word.substr(1));
      if (word[0] == '0' || word[0] == '1') by_code.at(word.substr(1))->changes[end] = word[0] - '0';
      if (word[0] == 'r' && words >> code) by_code.at(code)->changes[end] = std::stod(word.substr(1));
    }
  }

  /// By "scope.name".
  std::map<std::string, Variable> variables;
  std::int64_t end = 0;
};

}  // namespace ccbsim::tests
