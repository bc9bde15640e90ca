#pragma once

#include <map>

#include "support/testing.h"

namespace ccbsim::tests {

/// A segment part's transfer layout, written out from the datasheet and not from the part's description.
struct SegmentWiring {
  struct Block {
    int first, last, zeros;
    const char* direction;
  };

  const char* chip;
  int commons;
  Names control_bits;  ///< They end the first block, before its direction data
  std::vector<Block> blocks;

  /// `on` are the numbers of the D bits that are 1; `controls` the control bits that are.
  [[nodiscard]] Bits block(std::size_t index, const std::vector<int>& on, const Names& controls = {}) const;
  void send_all(Bench& bench, const std::vector<int>& on, const Names& controls = {}) const;
};

extern const SegmentWiring lc75806_quarter, lc75806_third, lc75852, lc75853, lc75854;

/// What the tests that every part must pass need to know of each, from its datasheet.
struct FamilyMember {
  const char* chip;
  const SegmentWiring* wiring;  ///< Null for a dot-matrix part
  double osc_khz;
  int keys, scan, request, commons, frame;
  double lit_rms, dark_rms;
  double vdet;  ///< 0 if it has none
  const char* reset_pin;

  /// After power-on: lights COM1:S5 alone, and scans all keys.
  void initialise(Bench& bench) const;
  void start(Bench& bench) const;
  /// Sleeps with only the last KS line high.
  void sleep(Bench& bench) const;
};

const std::vector<FamilyMember>& family();

class EveryPart : public testing::TestWithParam<FamilyMember> {};

/// rules_broken() without the note on an inferred layout.
Names faults(const Bench& bench);

}  // namespace ccbsim::tests
