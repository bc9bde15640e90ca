#include "support/avr_cosim.h"

namespace ccbsim::tests {
namespace {

TEST_F(AvrCosim, TheRadioPassesItsScenarioBitBangedAndWithSpi) {
  for (const char* arguments : {"atmega328p.elf --pins CE=PB2,CL=PB5,DI=PB3,DO=PB4",
                                "atmega328p-spi.elf --pins ce=d10,cl=13,di=D11,do=D12",
                                "atmega2560.elf --pins CE=PB0,CL=PB1,DI=PB2,DO=PB3",
                                "atmega2560-spi.elf --pins CE=PB0,CL=PB1,DI=PB2,DO=PB3"}) {
    const Outcome outcome =
        ccbsim(R"(cosim "$FIRMWARE"/radio-)" + std::string(arguments) +
               R"( --scenario "$SOURCE/tb/firmware/radio/radio.json" --strict --corners)");
    EXPECT_EQ(outcome.status, 0) << arguments << outcome.out << outcome.err;
  }
}

TEST_F(AvrCosim, AnArduinoSketchDrivesASegmentPartFromIntelHex) {
  if (!available(std::filesystem::exists(CCBSIM_FIRMWARE_DIR "/counter-uno.elf"), "the sketch")) {
    GTEST_SKIP() << "needs the Arduino core";
  }
  const Outcome outcome = shell(R"(avr-objcopy -O ihex "$FIRMWARE/counter-uno.elf" f.hex &&
    "$CCBSIM" cosim f.hex --pins CE=D7,CL=D6,DI=D5,DO=D4 --scenario "$SOURCE/tb/firmware/arduino/counter.json" --strict --corners)");
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
}

TEST_F(AvrCosim, EdgesFallOnTheirCycles) {
  compile("edges");
  ASSERT_EQ(cosim(R"({"wait": "1ms"})", port_d + " --clock 10MHz --allow no-traffic").status, 0);
  const std::vector<std::int64_t> ce = edges_of("CE");
  ASSERT_EQ(ce.size(), 4U);
  EXPECT_THAT((std::vector{ce[0] % 100, ce[1] - ce[0], ce[2] - ce[1], ce[3] - ce[2]}),
              ElementsAre(0, 500, 100, 200));
}

TEST_F(AvrCosim, SpiMakesRealEdgesInEveryModeOrderAndDivider) {
  compile("spi_modes");
  EXPECT_EQ(cosim(R"({"wait": "10ms"})", "--pins CE=PB2,CL=PB5,DI=PB3 --clock 10MHz").first_run()["uart"],
            "!");
  const Waveform waveform(read("w.vcd"));
  const auto& cl = waveform.variables.at("pins.CL");
  const auto& di = waveform.variables.at("pins.DI");
  const std::vector<std::int64_t> ce = edges_of("CE");
  ASSERT_EQ(ce.size(), 128U);
  for (std::size_t setting = 0; setting < 64; ++setting) {
    SCOPED_TRACE(setting);
    const std::vector<std::pair<std::int64_t, double>> edges(cl.changes.upper_bound(ce[2 * setting]),
                                                             cl.changes.upper_bound(ce[2 * setting + 1]));
    ASSERT_EQ(edges.size(), 16U);
    EXPECT_EQ(cl.at(ce[2 * setting]), setting >> 3 & 1);
    const std::array<int, 8> dividers{4, 16, 64, 128, 2, 8, 32, 64};
    EXPECT_EQ(edges[15].first - edges[0].first, 15 * 50 * dividers[(setting & 3) + (setting >> 5) * 4]);
    std::string bits;
    for (std::size_t edge = setting >> 2 & 1; edge < 16; edge += 2) {
      bits += di.at(edges[edge].first - 1) != 0 ? '1' : '0';
      EXPECT_EQ(di.changes.count(edges[edge].first), 0U) << "DI must be steady at the sampling edge";
    }
    EXPECT_EQ(bits, (setting & 0x10) != 0 ? "10101100" : "00110101");
  }
}

TEST_F(AvrCosim, DoWakesTheCpuAtTheRightCycleAndSleepCostsNothing) {
  for (const char* interrupt : {"-DSENSE=2", "-DSENSE=0", "-DPIN_CHANGE"}) {
    SCOPED_TRACE(interrupt);
    compile("wake_on_key", interrupt);
    std::vector<std::int64_t> reactions;
    for (const char* wait : {"1h", "3.21ms"}) {
      const Outcome outcome = cosim(R"({"wait": ")" + std::string(wait) + R"("}, {"press": "KD13"},
        {"expect": {"pin": "DO", "becomes": 0, "between": ["4800T", "4801T"]}}, {"release": "KD13"}, {"wait": "50ms"})",
                                    port_d + ",DO=PD2 --trace bus --strict");
      ASSERT_EQ(outcome.status, 0) << outcome.err;
      EXPECT_EQ(outcome.first_run()["uart"], "LK");
      const std::vector<std::int64_t> di = edges_of("DI");
      const std::int64_t fell = edges_of("DO").front();
      reactions.push_back(*std::upper_bound(di.begin(), di.end(), fell) - fell);
    }
    // The next cycle begins within 62.5 ns. Then: 6 to start the clock, 4 to wake, 4 to enter, 5 in the
    // handler.
    EXPECT_THAT(reactions, testing::Each(testing::AllOf(testing::Ge(1187), testing::Le(1250))));
  }
}

TEST_F(AvrCosim, OnePinServesDiAndDoAndAnotherInh) {
  compile("three_wires");
  const Outcome outcome =
      cosim(R"({"expect": {"pin": "INH", "becomes": 1, "between": ["100us", "2ms"]}}, {"press": "KD13"},
                                   {"expect": {"uart": "K", "within": "20ms"}})",
            port_d + ",DO=PD5,INH=PD3");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("floating-input")) << "INH was undriven for the first two writes";
}

TEST_F(AvrCosim, TheHabitsOfPublicFirmwareWorkOnAnyCore) {
  for (const char* mcu : {"atmega328p", "atmega8", "attiny2313"}) {
    compile("habits", mcu == std::string("attiny2313") ? "-DPD7=4" : "", mcu);
    const Outcome outcome = cosim(
        R"({"wait": "20ms"}, {"expect": {"lit": ["COM3:S1"]}})",
        (mcu == std::string("attiny2313") ? "--pins CE=PD4,CL=PD6,DI=PD5" : port_d) + " --strict", "LC75853");
    EXPECT_EQ(outcome.status, 0) << mcu << outcome.err;
    EXPECT_EQ(outcome.first_run()["transfers"]["writes"], 9);
    EXPECT_FALSE(std::filesystem::exists(folder / "out.vcd"));
  }
}

TEST_F(AvrCosim, AResetFindsTheChipStillInIncrementMode) {
  compile("reflash");
  const Outcome outcome = cosim(
      R"({"wait": "25ms"}, {"expect": {"finding": "increment-mode", "count": 0}}, {"reset_mcu": {}}, {"wait": "2ms"},
                                   {"expect": {"finding": "increment-mode"}})",
      port_d);
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST_F(AvrCosim, ACrashEndsTheRunWithWholeOutputs) {
  for (const auto& [code, cause] : {std::pair{"sts 0xF000, r0", "a write outside its RAM"},
                                    {"jmp 0x7F00", "past the end of its flash"},
                                    {".word 0x0001", "an invalid instruction"}}) {
    compile("crash", "'-DCRASH=\"" + std::string(code) + "\"'");
    const Outcome outcome = cosim(R"({"wait": "1s"})", port_d);
    EXPECT_EQ(outcome.status, 1);
    const nlohmann::json run = outcome.first_run();
    EXPECT_THAT(run["error"].get<std::string>(),
                testing::AllOf(HasSubstr("crashed at program counter 0x"), HasSubstr(cause)));
    EXPECT_EQ(run["uart"], "\uFFFD\x1B");
    EXPECT_THAT(outcome.err, Not(HasSubstr("\x1B")));
    EXPECT_EQ(edges_of("CE").size(), 2U);
  }
}

TEST_F(AvrCosim, BadImagesAndWiringAreNamed) {
  compile("edges");
  ASSERT_EQ(shell(R"(avr-objcopy -O ihex f.elf f.hex; head -c 300 f.elf >short.elf; head -n 3 f.hex >short.hex
                     sed '2s/^:10/:11/' f.hex >length.hex; sed '2s/^:1000100/:1000200/' f.hex >sum.hex
                     printf ':01800000007F\n:00000001FF\n' >large.hex; echo hello >text.hex; : >empty.hex)")
                .status,
            0);
  for (const auto& [arguments, complaint] : std::vector<std::pair<std::string, std::string>>{
           {"text.hex " + port_d, "neither ELF nor Intel HEX"},
           {"empty.hex " + port_d, "not an AVR image"},
           {"\"$FIRMWARE/libradio_module.so\" " + port_d, "not for an AVR"},
           {"short.elf " + port_d, "cut short"},
           {"short.hex " + port_d, "cut short"},
           {"length.hex " + port_d, "line 2: the record is cut short"},
           {"sum.hex " + port_d, "line 2: the checksum is wrong"},
           {"large.hex " + port_d, "too large: it needs 32769 bytes of flash"},
           {"f.elf --mcu z80 " + port_d, "no device \"z80\""},
           {"f.elf --pins CE=PD7,CL=PD6", "are all needed"},
           {"f.elf --pins CE=PD7,CL=PD7,DI=PD5", "used twice"},
           {"f.elf --pins CE=PK7,CL=PD6,DI=PD5", "no port K"},
           {"f.elf " + port_d + ",RES=PD1", "the choices are CE, CL, DI, DO, INH"},
           {"f.elf --mcu atmega2560 --pins CE=D7,CL=D6,DI=D5", "Arduino Uno's number"}}) {
    const Outcome outcome = ccbsim("cosim " + arguments + " --chip LC75812 --for 1ms");
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(complaint));
  }
}

}  // namespace
}  // namespace ccbsim::tests
