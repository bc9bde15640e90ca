#include <cstring>

#include "support/captures.h"

namespace ccbsim::tests {
namespace {

/// A row for each of the first 1400 samples, which hold all the traffic.
template <class Row>
std::string each_sample(Row row) {
  const Samples samples = greeting();
  std::string text;
  for (int index = 0; index < 1400; ++index) text += row(index, samples[index]) + "\n";
  return text;
}

std::string with_commas(const std::string& levels) { return fmt::format("{}", fmt::join(levels, ",")); }

std::string volts_of(int index, const std::string& levels) {
  std::vector<double> volts;
  for (const char level : levels) volts.push_back((level == '1' ? 3.2 : 0.1) + 0.05 * (index * 7 % 5 - 2));
  return fmt::format("{:.2f}", fmt::join(volts, ","));
}

TEST_F(Replay, ReadsTheLayoutsOfInstrumentsHoweverTheyAreSaved) {
  using Levels = const std::string&;
  const auto seconds_first = [](int i, Levels levels) {
    return fmt::format("{:g},{}", i * 1e-6, with_commas(levels));
  };
  const auto index_first = [](int i, Levels levels) { return fmt::format("{},{}", i, with_commas(levels)); };
  for (const std::string& file :
       Names{"Time,CE,CL,DI,DO\n(us),,,,\n" + each_sample(index_first),
             "Times,CH1,CH2,CH3,CH4\n" + each_sample([](int i, Levels levels) {
               return fmt::format("{} us,{}", i, with_commas(levels));
             }),
             "sample,time,a,b,c,d\n" + each_sample([&](int i, Levels levels) {
               return fmt::format("{},{}", i, seconds_first(i, levels));
             }),
             "Record Length,Digital:800\nSource,CE,CL,DI,DO\nSecond,Value,Value,Value,Value\n" +
                 each_sample(seconds_first),
             "Probe Attenuation,1,1,1,1\nVertical Offset,0,0,0,0\nLabel,,,,\nTIME,STB,CLK,DAT,DO\n" +
                 each_sample(seconds_first),
             "#Sample rate: 1e+06Hz\nTime (s),SPI,Select,Clock,Data,In\n" +
                 each_sample([](int i, Levels levels) {
                   return fmt::format("{:g},{},{}", i * 1e-6, i < 300 ? "X" : "h11", with_commas(levels));
                 }),
             "Time (s),CE (V),CL (V),DI (V),DO (V)\n" + each_sample([](int i, Levels levels) {
               return fmt::format("{:g},{}", i * 1e-6, volts_of(i, levels));
             }),
             "X,CH1,CH2,CH3,CH4,Start,Increment\nSequence,Volt,Volt,Volt,Volt,0,1e-06\n" +
                 each_sample(
                     [](int i, Levels levels) { return fmt::format("{},{}", i, volts_of(i, levels)); })}) {
    write("clean", file);
    for (const char* saving : {"cat clean", R"(sed 's/,/;/g; s/\./,/g; s/$/\r/' clean)",
                               R"(tr , '\t' <clean | iconv -t UTF-16)", "gzip <clean"}) {
      SCOPED_TRACE(file.substr(0, 60) + saving);
      ASSERT_EQ(shell(std::string(saving) + " >s.csv").status, 0);
      expect_greeting("s.csv");
    }
  }
}

TEST_F(Replay, TakesAThresholdAndHoldsALevelInsideTheHysteresis) {
  write("s.csv", "Time (s),CE,CL,DI,DO\n" + each_sample([](int i, const std::string& levels) {
                   // In the idle time after the second transfer, CE rings up to 1.8 V under a clock.
                   return fmt::format(
                       "{:g},{}", i * 1e-6,
                       i >= 400 && i < 404 ? fmt::format("1.8,{},0,3.2", i % 2 * 3.2) : volts_of(i, levels));
                 }));
  expect_greeting("s.csv");
  expect_greeting("s.csv", "--threshold 2.2V");
  EXPECT_EQ(replay("s.csv", "--strict --threshold 1.6V --hysteresis 0.1V").status, 1);
}

TEST_F(Replay, ReadsSigrokCsvWithOnlyTheChanges) {
  write("s.csv",
        "; Channels (4/4): CE, CL, DI, DO\n; Samplerate: 1 MHz\nmicroseconds,logic,logic,logic,logic\n" +
            greeting().changes([](double i, const std::string& levels) {
              return fmt::format("{},{}\n", i + 1, with_commas(levels));
            }));
  expect_greeting("s.csv");
}

TEST_F(Replay, ReadsDecimalTimesFstAndATestbenchWithAClockOfItsOwn) {
  write(
      "s.vcd",
      R"($comment four channels at the connector $end $timescale 10us $end $var reg 1 ! clk $end $var reg 1 " en $end
$var reg 1 a lcd_ce $end $var reg 1 b lcd_clk $end $var reg 1 c lcd_data $end $var reg 1 d lcd_back $end $enddefinitions $end
)" + each_sample([](int i, const std::string& levels) {
        return fmt::format("#{:.1f} {}! 1\" {}a {}b {}c {}d", i / 10.0, i % 2, levels[0], levels[1],
                           levels[2], levels[3]);
      }));
  expect_greeting("s.vcd");
  if (!has_tool("fst2vcd")) GTEST_SKIP() << "needs GTKWave";
  ASSERT_EQ(replay("s.vcd", "--vcd w.fst --trace bus").status, 0);
  expect_greeting("w.fst", "--pins DO=capture.DO");
  ASSERT_EQ(shell("head -c 400 w.fst >cut.fst").status, 0);
  EXPECT_THAT(replay("cut.fst").err, HasSubstr("the FST file is damaged"));
}

template <class Number>
std::string bytes_of(Number number) {
  std::string bytes(sizeof number, '\0');
  std::memcpy(bytes.data(), &number, sizeof number);
  return bytes;
}

TEST_F(Replay, ReadsSaleaeBinaryAndDsviewSessions) {
  if (!has_tool("zip")) GTEST_SKIP() << "needs zip";
  const Samples samples = greeting();
  std::string header = fmt::format("[header]\ntotal samples = {}\nsamplerate = 1 MHz\n", samples.size());
  for (int channel = 0; channel < 4; ++channel) {
    std::string times;
    std::string bits(samples.size() / 8 + 1, '\0');
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (i > 0 && samples[i][channel] != samples[i - 1][channel]) {
        times += bytes_of(static_cast<double>(i) * 1e-6);
      }
      bits[i / 8] = static_cast<char>(bits[i / 8] | (samples[i][channel] - '0') << i % 8);
    }
    write(fmt::format("digital_{}.bin", 2 * channel),
          "<SALEAE>" + bytes_of(0L) + bytes_of(samples[0][channel] - '0') + bytes_of(0.0) + bytes_of(0.03) +
              bytes_of(times.size() / 8) + times);
    std::filesystem::create_directory(folder / fmt::format("L-{}", 2 * channel));
    write(fmt::format("L-{}/0", 2 * channel), bits.substr(0, 64));
    write(fmt::format("L-{}/1", 2 * channel), bits.substr(64));
    header += fmt::format("probe{0} = {0}\n", 2 * channel);
    if (channel != 0) continue;
    EXPECT_THAT(replay("digital_0.bin").err, HasSubstr("one channel of Saleae's binary export"));
  }
  expect_greeting("digital_2.bin");
  write("header", header);
  ASSERT_EQ(shell("zip -qr s.dsl header L-*").status, 0);
  expect_greeting("s.dsl");
}

TEST_F(Replay, NamesABadTimeInTheFirstRowToo) {
  for (const std::string cell : {"NaN", "n/a", "#VALUE!", ""}) {
    write("c.csv", "Time [s],CE,CL,DI\n" + cell + ",0,0,0\n1,0,1,0\n2,0,0,0\n");
    EXPECT_THAT(ccbsim("replay c.csv --chip LC75853").err, testing::HasSubstr("line 2")) << cell;
  }
}

TEST_F(Replay, NamesWhatItCannotRead) {
  write("cell.csv", "Time [s],CE,CL,DI\n0,0,0,0\n# a comment\n#VALUE!,1,1,0\n2,0,0,0\n");
  write("table.csv", "Time [s],Packet ID,MOSI,MISO\n0.000042,0,0x11,0xFF\n0.000074,0,0x01,0xFF\n");
  write("book.xls", "\xD0\xCF\x11\xE0");
  ASSERT_EQ(shell("(echo CE,CL,DI; yes 0,0,0 | head -c 270M) | gzip -4 >bomb.gz").status, 0);
  for (const auto& [file, complaint] : {std::pair{"cell.csv", "line 4: \"#VALUE!\" is not a time"},
                                        {"table.csv", "a protocol decoder's table"},
                                        {"book.xls", "Save it as CSV"},
                                        {"bomb.gz", "past the limit of 256 MiB"}}) {
    const Outcome outcome = replay(file);
    EXPECT_EQ(outcome.status, 2) << file;
    EXPECT_THAT(outcome.err, HasSubstr(complaint));
  }
}

}  // namespace
}  // namespace ccbsim::tests
