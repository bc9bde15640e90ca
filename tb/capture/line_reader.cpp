#include "capture/line_reader.h"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <utility>

#include "ccbsim/error.h"
#include "files/text_file.h"
#include "text/strings.h"

namespace ccbsim {

namespace {

void refuse_bomb(std::uintmax_t expanded, std::uintmax_t packed) {
  if (expanded <= std::uintmax_t{256} << 20U || expanded / 200 <= packed) return;
  throw InputError(
      "it unpacks past the limit of 256 MiB at 200 times its size. If it is a real capture, unpack it first");
}

/// A gzip file ends with its unpacked size, modulo 4 GiB, unless it is cut short.
std::uintmax_t stated_size(const std::string& path) {
  std::array<unsigned char, 4> bytes{};
  std::ifstream(path, std::ios::binary)
      .seekg(-4, std::ios::end)
      .read(reinterpret_cast<char*>(bytes.data()), bytes.size());
  return bytes[0] | bytes[1] << 8U | bytes[2] << 16U | std::uintmax_t{bytes[3]} << 24U;
}

}  // namespace

LineReader::LineReader(const std::string& path) : file_(gzopen(path.c_str(), "rbe"), gzclose) {
  if (!file_) throw InputError(fmt::format("cannot read it: {}", std::strerror(errno)));
  std::error_code ignored;
  size_ = std::filesystem::file_size(path, ignored);
  constexpr std::uintmax_t best_of_deflate = 1032;
  if (is_gzipped() && stated_size(path) / best_of_deflate <= size_) refuse_bomb(stated_size(path), size_);
  fill();
  if (starts_with(buffer_, "\xEF\xBB\xBF")) position_ = 3;
}

LineReader::LineReader(int pipe, std::function<void()> on_end)
    : file_(gzdopen(pipe, "rb"), gzclose), on_end_(std::move(on_end)) {}

bool LineReader::is_gzipped() const { return gzdirect(file_.get()) == 0; }

double LineReader::progress() const {
  return size_ == 0 ? 0 : static_cast<double>(gzoffset(file_.get())) / static_cast<double>(size_ + 1);
}

std::string LineReader::read_block() {
  std::string block(std::size_t{1} << 16U, '\0');
  const int length = gzread(file_.get(), block.data(), static_cast<unsigned>(block.size()));
  int error = Z_OK;
  gzerror(file_.get(), &error);
  if (length < 0 && error == Z_ERRNO) {
    throw InputError(fmt::format("cannot read it: {}", std::strerror(errno)));
  }
  if (length < 0) throw InputError("its gzip data is damaged");
  if (size_ != 0) refuse_bomb(bytes_read_, static_cast<std::uintmax_t>(gzoffset(file_.get())));
  if (length == 0 && on_end_) std::exchange(on_end_, nullptr)();
  block.resize(static_cast<std::size_t>(length));
  return block;
}

bool LineReader::fill() {
  const std::string block = read_block();
  if (const char* wide = bytes_read_ == 0 ? wide_encoding_of(block) : nullptr) {
    low_byte_ = ends_with(wide, "LE") ? 0 : 1;
  }
  bytes_read_ += block.size();

  buffer_.erase(0, std::exchange(position_, 0));
  if (low_byte_ < 0) buffer_ += block;
  for (std::size_t at = 0; low_byte_ >= 0 && at + 1 < block.size(); at += 2) {
    const auto byte = [&](int which) { return char32_t{static_cast<unsigned char>(block[at + which])}; };
    const char32_t unit = byte(low_byte_) | byte(1 - low_byte_) << 8U;
    buffer_ += encode_utf8(unit >> 11U == 0x1B ? replacement_character
                                               : unit);  // Half a pair; only a name can have one
  }
  return !block.empty();
}

bool LineReader::next(std::string_view& line) {
  for (;;) {
    if (position_ < buffer_.size() && std::exchange(after_cr_, false) && buffer_[position_] == '\n') {
      ++position_;
    }
    const std::string_view rest = std::string_view(buffer_).substr(position_);
    const auto* end = std::find_if(rest.begin(), rest.end(), [](char c) { return c == '\n' || c == '\r'; });
    if (end != rest.end()) {
      line = rest.substr(0, static_cast<std::size_t>(end - rest.begin()));
      after_cr_ = *end == '\r';
      position_ += line.size() + 1;
      break;
    }
    if (rest.size() > max_line_length) {
      throw InputError(fmt::format("line {} is longer than the limit of 1 MiB", line_number_ + 1));
    }
    if (fill()) continue;
    if (buffer_.size() == position_) return false;
    line = std::string_view(buffer_).substr(std::exchange(position_, buffer_.size()));
    cut_ = true;
    break;
  }
  ++line_number_;
  return true;
}

void LineReader::fail(std::string_view complaint) const {
  throw InputError(fmt::format("line {}: {}", line_number_, complaint));
}

}  // namespace ccbsim
