// Against Roger Cheng's capture of an LC75853N in a 1998 car radio (github.com/Roger-random/Sanyo_LC75853N).
// The capture is not in this repository: CCBSIM_CAPTURES names the folder that holds it.

#include <fmt/format.h>

#include "support/program.h"
#include "support/waveform.h"

namespace ccbsim::tests {
namespace {

class RealSilicon : public ProgramTest, public testing::WithParamInterface<const char*> {
protected:
  void SetUp() override {
    ProgramTest::SetUp();
    if (std::getenv("CCBSIM_CAPTURES") == nullptr) {
      GTEST_SKIP() << "set CCBSIM_CAPTURES to the folder of lc75853n_startup.sr";
    }
  }

  [[nodiscard]] Outcome replay(const std::string& options = "") const {
    return ccbsim(fmt::format(R"(replay "$CCBSIM_CAPTURES/lc75853n_startup.{}" --chip LC75853N --json - {})",
                              GetParam(), options));
  }
};

INSTANTIATE_TEST_SUITE_P(, RealSilicon, testing::Values("sr", "csv", "vcd"),
                         [](const auto& test) { return test.param; });

/// From the first six bytes of each block: 42 dots, three to a segment pin.
Names dots_in(const std::array<std::uint64_t, 3>& blocks) {
  Names dots;
  for (int common = 0; common < 3; ++common) {
    for (int segment = 0; segment < 40; ++segment) {
      const int d = 3 * segment + common;
      const int place = d % 42;
      if ((blocks[d / 42] >> (8 * (5 - place / 8) + place % 8) & 1U) != 0) {
        dots.push_back(fmt::format("COM{}:S{}", common + 1, segment + 1));
      }
    }
  }
  return dots;
}

TEST_P(RealSilicon, DecodesToTheRecordedStates) {
  const Outcome outcome = replay("--log");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const nlohmann::json run = outcome.first_run();
  EXPECT_EQ(run["transfers"], nlohmann::json::parse(R"({"writes": 912, "reads": 8, "other": 0})"));
  EXPECT_THAT(run["findings"], IsEmpty());
  Names keys;
  for (const auto& read : run["key_reads"]) keys.push_back(read["keys"].dump());
  const std::string kd25 = R"(["KD25"])";
  const std::string kd20 = R"(["KD20"])";
  EXPECT_THAT(keys, ElementsAre(kd25, kd25, kd25, kd25, kd20, kd20, kd20, kd20));

  EXPECT_THAT(outcome.err,
              testing::ContainsRegex(" 192[0-9][.0-9]* ms[^\n]*S0=1 S1=1 K0=0 K1=0 P0=0 P1=0 SC=1"));
  EXPECT_THAT(outcome.err,
              testing::ContainsRegex(" 263[0-9][.0-9]* ms[^\n]*S0=0 S1=0 K0=0 K1=0 P0=0 P1=0 SC=1"));
  const std::vector<std::pair<double, Names>> states{
      {4.1901, dots_in({0x000000D0DD02, 0x705500000000, 0x06040B000000})},  // FM 1 CH 1 87.9
      {6.8673, dots_in({0x00000000C002, 0x0D80DCF42F02, 0})},               // BAS 0
      {8.4830, dots_in({0x000000008002, 0x0080DCF42F02, 0})}};              // BAS 1
  ASSERT_EQ(run["pictures"].size(), states.size());
  for (std::size_t i = 0; i < states.size(); ++i) {
    EXPECT_NEAR(run["pictures"][i]["at_s"].get<double>(), states[i].first + 0.005, 0.005) << "within a frame";
    EXPECT_EQ(run["pictures"][i]["lit"].get<Names>(), states[i].second);
  }
}

TEST_P(RealSilicon, NeedsNeitherItsChannelsNamesNorItsPart) {
  if (GetParam() == std::string("sr")) return;
  ASSERT_EQ(shell(std::string("sed 's/LCD-CLK/w/; s/LCD-CE/x/; s/LCD-DI/y/; s/LCD-DO/z/' "
                              "\"$CCBSIM_CAPTURES/lc75853n_startup.") +
                  GetParam() + "\" >bare")
                .status,
            0);
  const nlohmann::json run = ccbsim("replay bare --strict --json -").first_run();
  EXPECT_EQ(run["chip"], "LC75853");
  EXPECT_EQ(run["passed"], true);
  EXPECT_EQ(run["transfers"]["writes"], 912);
  EXPECT_EQ(run["key_reads"].size(), 8U);
}

TEST_P(RealSilicon, TheModelsDoFollowsTheRealChips) {
  // Each key goes down 615.5T before the real chip's first request; the other six requests follow from the
  // model.
  write("keys.json", R"({"board": {"osc": "38.8kHz"}, "steps": [
    {"until": "4.149814s"}, {"press": "KD25"}, {"until": "4.31s"}, {"release": "KD25"},
    {"until": "6.820062s"}, {"press": "KD20"}, {"until": "6.98s"}, {"release": "KD20"}]})");
  const Outcome outcome = replay("--scenario keys.json --vcd w.vcd --trace bus,internal --strict");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.first_run()["do_mismatches"], 0);

  const Waveform waveform(read("w.vcd"));
  std::vector<double> requests;
  for (const auto& [time, level] : waveform.variables.at("key_buffer.key_request").changes) {
    if (level != 0) requests.push_back(static_cast<double>(time) * 1e-9);
  }
  const std::vector<double> real{4.1656778, 4.1942620, 4.2453133, 4.2965915,
                                 6.8359251, 6.8574604, 6.9095084, 6.9605648};
  EXPECT_THAT(requests, testing::Pointwise(testing::DoubleNear(3 / 38.8e3), real));
  for (std::size_t i = 0; i < std::min(requests.size(), real.size()); ++i) {
    std::printf("request %zu: %+.2fT\n", i + 1, (requests[i] - real[i]) * 38.8e3);
  }
}

}  // namespace
}  // namespace ccbsim::tests
