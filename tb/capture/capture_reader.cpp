#include "capture/capture_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>

#include "capture/line_reader.h"
#include "ccbsim/error.h"
#include "text/strings.h"

namespace ccbsim {

Time CaptureReader::place_in_time(WideTime time) {
  const WideTime longest = max_simulated_time.count();
  if (!time_zero_) {
    time_zero_ = time < 0 || time > longest / 2 ? time : 0;
    if (time < 0) {
      warnings.push_back(fmt::format("its times begin at {} s; here they count from there",
                                     static_cast<double>(time) / 1e12));
    }
  }
  if (time - *time_zero_ >= longest) throw InputError("the capture is past the limit of 1000 hours");
  return Time(static_cast<Time::rep>(time - *time_zero_));
}

std::int64_t parse_sample_rate(std::string_view text) {
  std::string plain = lower(join(split(trim(text)), ""));
  std::replace(plain.begin(), plain.end(), ',', '.');
  double rate = 0;
  const char* unit = std::from_chars(plain.data(), plain.data() + plain.size(), rate).ptr;
  const std::size_t prefix = std::string_view("kmg").find(*unit);
  if (prefix != std::string_view::npos) rate *= std::pow(1e3, static_cast<double>(prefix + 1));
  if (!(rate >= 1 && rate <= 1e12)) throw InputError(quote(text) + " is not a sample rate");
  return std::llround(rate);
}

std::unique_ptr<CaptureReader> open_capture(const std::string& path, std::optional<Hertz> sample_rate) {
  std::error_code ignored;
  if (std::filesystem::exists(path, ignored) && !std::filesystem::is_regular_file(path, ignored)) {
    throw InputError("a capture must be a plain file, for it is read more than once");
  }
  LineReader text(path);
  const std::string start(text.first_bytes());
  if (ends_with(lower(path), ".sal") || ends_with(lower(path), ".logicdata") ||
      starts_with(start, "<SALEAE>"))
    throw_saleae_advice();
  if (ends_with(lower(path), ".fst"))
    throw InputError("FST cannot be read. Convert it with GTKWave's fst2vcd");

  if (starts_with(start, "PK")) return open_sigrok_session(path);

  // sigrok-cli may put lines of its own before a VCD.
  std::string_view line;
  while (text.next(line) && (trim(line).empty() || starts_with(line, "META "))) {
  }
  if (trim(line).empty()) throw InputError("the file is empty");
  return starts_with(trim(line), "$") ? open_vcd(path) : open_csv(path, sample_rate);
}

void throw_saleae_advice() {
  throw InputError(
      "this is a Saleae session, whose format is not published. Open it in Logic, choose File > Export Data, "
      "select CSV and the digital channels, and replay the digital.csv that it writes");
}

}  // namespace ccbsim
