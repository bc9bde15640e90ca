// Logic 2's binary export (Saleae, "Binary Export Format", version 0): a file of edge times for each channel.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <utility>

#include "capture/capture_reader.h"
#include "ccbsim/error.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

namespace fs = std::filesystem;

class SaleaeChannel {
public:
  explicit SaleaeChannel(const fs::path& path)
      : name_(printable(path.filename().string())), file_(path, std::ios::binary) {
    const bool has_magic = take<std::uint64_t>() == 0x3E4541454C41533CU;  // <SALEAE>
    const auto version = take<std::int32_t>();
    if (!has_magic || version != 0 || take<std::int32_t>() != 0) {
      throw InputError(name_ +
                       " is an analogue channel or a later version of Saleae's binary export. Export the "
                       "digital channels as CSV");
    }
    level = take<std::uint32_t>() != 0;
    begin = take_time();
    end = take_time();
    edges_left_ = take<std::uint64_t>();
    next_edge = begin;
    advance();
  }

  void advance() {
    const WideTime before = *next_edge;
    next_edge = edges_left_-- != 0 ? std::optional(take_time()) : std::nullopt;
    if (next_edge && *next_edge < before) throw InputError("time runs backwards in " + name_);
  }

  bool level = false;
  WideTime begin = 0;
  WideTime end = 0;
  std::optional<WideTime> next_edge;

private:
  template <class Number>
  Number take() {
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    Number number{};
    if (!file_.read(reinterpret_cast<char*>(&number), sizeof number)) {
      throw InputError(name_ + " is cut short");
    }
    return number;
  }

  WideTime take_time() {
    const auto time = take<double>();
    if (!(std::abs(time) < 1e12)) throw InputError(name_ + " has a time that is no time");
    return static_cast<WideTime>(std::round(time * 1e9)) * 1000;
  }

  std::string name_;
  std::ifstream file_;
  std::uint64_t edges_left_ = 0;
};

class SaleaeBinaryReader : public CaptureReader {
public:
  explicit SaleaeBinaryReader(const fs::path& one) {
    const SaleaeChannel is_digital(one);
    for (int number = 0; number < 64; ++number) {
      const fs::path path = one.parent_path() / fmt::format("digital_{}.bin", number);
      if (!fs::is_regular_file(path)) continue;
      sources_.emplace_back(path);
      channels.push_back({fmt::format("Channel {}", number)});
    }
    if (sources_.size() < 3) {
      throw InputError(
          "this is one channel of Saleae's binary export. Keep its digital_N.bin files in one folder, three "
          "at least, or export as CSV");
    }
    for (const SaleaeChannel& source : sources_) {
      begin_ = std::min(begin_.value_or(source.begin), source.begin);
      end_ = std::max(end_.value_or(source.end), source.end);
    }
    now_ = *begin_;
  }

  bool next(Instant& instant) override {
    instant.changes.clear();
    if (ended_) return false;
    const bool first = !std::exchange(started_, true);
    std::optional<WideTime> edge;
    for (const SaleaeChannel& source : sources_) {
      if (source.next_edge) edge = std::min(edge.value_or(*source.next_edge), *source.next_edge);
    }
    ended_ = !first && !edge;
    if (!first) now_ = edge.value_or(std::max(now_, *end_));
    for (std::size_t channel = 0; channel < sources_.size(); ++channel) {
      SaleaeChannel& source = sources_[channel];
      if (!first && source.next_edge != now_) continue;
      if (!first) {
        source.level = !source.level;
        source.advance();
      }
      instant.changes.push_back({channel, source.level});
    }
    instant.at = place_in_time(now_);
    return true;
  }

  [[nodiscard]] double progress() const override {
    return static_cast<double>(now_ - *begin_) / static_cast<double>(*end_ - *begin_ + 1);
  }

private:
  std::vector<SaleaeChannel> sources_;
  std::optional<WideTime> begin_, end_;
  WideTime now_ = 0;
  bool started_ = false;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<CaptureReader> open_saleae_binary(const std::string& path) {
  return std::make_unique<SaleaeBinaryReader>(path);
}

}  // namespace ccbsim
