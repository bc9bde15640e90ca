#include "support/avr_cosim.h"

namespace ccbsim::tests {
namespace {

using testing::HasSubstr;

class Gdb : public AvrCosim {
protected:
  [[nodiscard]] Outcome debug(const std::string& commands, const std::string& options) const {
    write("commands", commands);
    return shell(run + " --json g.json --vcd g.vcd --gdb 0 " + options + R"sh( >out & pid=$!
      until grep -qs 127.0.0.1 out; do sleep 0.02; done
      avr-gdb -batch -nx -ex "target remote $(head -1 out | grep -o '127.0.0.1:[0-9]*' | head -1)" -x commands f.elf 2>&1; wait $pid)sh");
  }

  const std::string run = "\"$CCBSIM\" cosim f.elf --chip LC75812 " + port_d;
};

TEST_F(Gdb, BreaksStepsAndWatchesWithoutChangingTheResult) {
  if (!has_tool("avr-gdb")) GTEST_SKIP();
  compile("hasty", "-gdwarf-2");
  const Outcome outcome = debug(
      "break main\ncontinue\nwatch count\ncontinue\ncontinue\ndelete\nbreak send\n"
      "continue\nprint/d count\nstepi\nnext\nbacktrace\ndelete\ncontinue\n",
      "--for 5ms");
  for (const char* text :
       {"Breakpoint 1, main", "New value = 1", "New value = 2", "$1 = 3", "in main", "exited"})
    EXPECT_THAT(outcome.out, HasSubstr(text));
  EXPECT_EQ(shell(run + " --for 5ms --json p.json --vcd p.vcd").status, outcome.status);
  EXPECT_EQ(read("g.json"), read("p.json"));
  EXPECT_EQ(read("g.vcd"), read("p.vcd"));
}

TEST_F(Gdb, StopsAtAFindingAndEndsARunThatHasNoLength) {
  if (!has_tool("avr-gdb")) GTEST_SKIP();
  compile("hasty", "-gdwarf-2");
  const Outcome outcome =
      debug("continue\nx/i $pc - 2\nbacktrace\n", "--break-on-finding --allow bus-timing");
  EXPECT_THAT(outcome.out, HasSubstr("ccbsim: transfer-short"));
  EXPECT_THAT(outcome.out, HasSubstr("<end_transfer>:\tcbi"));
  EXPECT_EQ(outcome.status, 1);
}

TEST_F(Gdb, StopsAtTheEdgeThatBreaksABusTimeAndAtASleepWithoutEnd) {
  if (!has_tool("avr-gdb")) GTEST_SKIP();
  compile("sleepy", "-gdwarf-2");
  const Outcome outcome =
      debug("continue\nbacktrace\ncontinue\n", "--break-on-finding --allow transfer-short,init-order");
  EXPECT_THAT(
      outcome.out,
      testing::ContainsRegex("tds was 125 ns, and needs 160 ns.* hasty_clock .*nothing is left to wake it"));
  EXPECT_THAT(outcome.out, testing::Not(testing::ContainsRegex("transfer-short|DI changed")));
}

TEST_F(Gdb, InterruptsASleepingCpu) {
  if (!has_tool("avr-gdb")) GTEST_SKIP();
  compile("sleepy", "-gdwarf-2");
  const Outcome outcome = debug("shell (sleep 1; kill -INT $PPID) &\ncontinue\nbacktrace\nkill\n", "--live");
  EXPECT_THAT(outcome.out, testing::ContainsRegex("SIGINT.*main"));
}

TEST_F(Gdb, ARunThatIsKilledBeforeItsEndFails) {
  if (!has_tool("avr-gdb")) GTEST_SKIP();
  compile("hasty", "-gdwarf-2");
  EXPECT_EQ(debug("break main\ncontinue\nkill\n", "--for 1s --allow no-traffic").status, 1);
  EXPECT_THAT(read("out"), HasSubstr("gdb killed the run"));
}

TEST_F(Gdb, WithoutItAFindingNamesItsSource) {
  for (const auto& [flag, source] : {std::pair{"-gdwarf-2", "end_transfer (hasty.c:16)"},
                                     {"-gstabs", "end_transfer (hasty.c:16)"},
                                     {"", "end_transfer"}}) {
    compile("hasty", flag);
    const nlohmann::json findings = shell(run + " --for 5ms --json -").first_run()["findings"];
    const auto found = std::find_if(findings.begin(), findings.end(),
                                    [](const auto& each) { return each["rule"] == "transfer-short"; });
    ASSERT_NE(found, findings.end());
    EXPECT_EQ(found->value("source", ""), source) << flag;
  }
}

}  // namespace
}  // namespace ccbsim::tests
