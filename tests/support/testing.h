#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "ccbsim/bench.h"

namespace ccbsim::tests {

using namespace literals;
using testing::ElementsAre;
using testing::ElementsAreArray;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using Names = std::vector<std::string>;

/// Sends each write, given in hexadecimal, and after each waits longer than any instruction takes.
void send(Bench& bench, const Names& writes);
/// Power, and "set display technique".
void start_dot_matrix(Bench& bench, const std::string& technique = "80");
/// start_dot_matrix(), then " SANYO LSI LC75812 " in the DCRAM, and the display on.
void show_sample_text(Bench& bench, const std::string& technique = "80");

/// The names of the rules that have fired, in order.
Names rules_broken(const Bench& bench);
/// The time in oscillator periods; -1 for none.
double periods(const Bench& bench, std::optional<Time> time);
/// The pin's period in oscillator periods; -1 if it has none.
double period_of(Bench& bench, const std::string& pin);
/// Waits for the key request and reads the keys. {"no request"} if none comes within 9602T.
Names keys_reported(Bench& bench);
/// The dots of one digit, in rows of '#' and '.', without the accessory row.
Names digit_dots(const Picture& picture, int digit);

template <class Change>
BoardOptions board_with(Change change) {
  BoardOptions options;
  change(options);
  return options;
}

/// The message of the InputError that `action` throws.
template <class Action>
std::string complaint_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

}  // namespace ccbsim::tests
