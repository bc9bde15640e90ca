#include <ccbsim/bench.h>
#include <gtest/gtest.h>

using namespace ccbsim::literals;

TEST(Greeter, SaysHello) {
  ccbsim::BoardOptions board;
  board.powered = true;
  ccbsim::Bench bench("LC75812", board);
  bench.load_firmware(GREETER_FIRMWARE);
  bench.wait(5ms);
  EXPECT_EQ(bench.watch().text, "HELLO, WORLD!");
  for (const ccbsim::Finding& finding : bench.findings()) ADD_FAILURE() << finding.message;
}
