#include "support/family.h"

#include <algorithm>

namespace ccbsim::tests {

const Names lc75806_controls{"OC", "PC90", "PC91", "S0",  "S1",  "K0",  "K1",  "P0",  "P1", "P2",
                             "P3", "SC",   "KSC",  "FC0", "FC1", "FC2", "CT0", "CT1", "CT2"};
const SegmentWiring lc75806_quarter{
    "LC75806",
    4,
    lc75806_controls,
    {{1, 76, 6, "000"}, {77, 152, 25, "001"}, {153, 228, 25, "010"}, {229, 304, 25, "011"}}};
const SegmentWiring lc75806_third{
    "LC75806", 3, lc75806_controls, {{1, 78, 4, "100"}, {79, 156, 23, "101"}, {157, 231, 26, "110"}}};
const SegmentWiring lc75852{
    "LC75852", 2, {"S0", "S1", "K0", "K1", "P0", "P1", "SC"}, {{1, 46, 2, "0"}, {47, 90, 11, "1"}}};
const SegmentWiring lc75853{"LC75853",
                            3,
                            {"S0", "S1", "K0", "K1", "P0", "P1", "SC", "DR"},
                            {{1, 42, 4, "00"}, {43, 84, 12, "01"}, {85, 126, 12, "10"}}};
const SegmentWiring lc75854{
    "LC75854",
    4,
    {"S0", "S1", "K0", "K1", "P0", "P1", "SC", "DR"},
    {{1, 44, 2, "00"}, {45, 84, 14, "01"}, {85, 124, 14, "10"}, {125, 164, 14, "11"}}};

Bits SegmentWiring::block(std::size_t index, const std::vector<int>& on, const Names& controls) const {
  Bits bits;
  for (int d = blocks[index].first; d <= blocks[index].last; ++d)
    bits.push_back(std::count(on.begin(), on.end(), d) != 0);
  bits.insert(bits.end(), blocks[index].zeros, false);
  for (const std::string& name : index == 0 ? control_bits : Names{})
    bits.push_back(std::count(controls.begin(), controls.end(), name) != 0);
  for (const char digit : std::string(blocks[index].direction)) bits.push_back(digit == '1');
  return bits;
}

void SegmentWiring::send_all(Bench& bench, const std::vector<int>& on, const Names& controls) const {
  for (std::size_t index = 0; index < blocks.size(); ++index)
    bench.send_bits(0x42, block(index, on, controls));
}

void FamilyMember::initialise(Bench& bench) const {
  if (wiring != nullptr) return wiring->send_all(bench, {4 * commons + 1});
  send(bench, {"80", "10 00 60", "00 20", "01 00 42", keys == 35 ? "00 00 00 E0 0F 90" : "3F 90"});
}

void FamilyMember::start(Bench& bench) const {
  bench.power_on();
  initialise(bench);
}

void FamilyMember::sleep(Bench& bench) const {
  if (wiring != nullptr) return wiring->send_all(bench, {4 * commons + 1}, {"S1"});
  send(bench, {keys == 35 ? "00 00 00 00 08 90" : "20 90", "01 00 4A"});
}

const std::vector<FamilyMember>& family() {
  // RMS at duty 1/N and bias 1/B: V sqrt((1 + (N-1)/B^2) / N) lit, V sqrt(((1-2/B)^2 + (N-1)/B^2) / N) dark.
  static const std::vector<FamilyMember> members{
      {"LC75812", nullptr, 300, 35, 2296, 4800, 8, 3072, 3.391165, 2.345208, 2.2, "INH"},
      {"LC75816", nullptr, 300, 30, 2304, 4800, 8, 3072, 3.391165, 2.345208, 3.0, "INH"},
      {"LC75806", &lc75806_quarter, 38, 30, 288, 615, 4, 384, 2.886751, 1.666667, 2.3, "RES"},
      {"LC75852", &lc75852, 50, 30, 375, 800, 2, 512, 3.952847, 1.767767, 0, "RES"},
      {"LC75853", &lc75853, 38, 30, 288, 615, 3, 384, 3.191424, 1.666667, 3.0, nullptr},
      {"LC75854", &lc75854, 50, 30, 384, 800, 4, 512, 2.886751, 1.666667, 3.0, nullptr},
  };
  return members;
}

INSTANTIATE_TEST_SUITE_P(, EveryPart, testing::ValuesIn(family()),
                         [](const auto& test) { return test.param.chip; });

Names faults(const Bench& bench) {
  Names names = rules_broken(bench);
  names.erase(std::remove(names.begin(), names.end(), "inferred-layout"), names.end());
  return names;
}

}  // namespace ccbsim::tests
