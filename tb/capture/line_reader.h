#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace ccbsim {

/// Streams the lines of a text file, whatever its line ends, with UTF-16 turned into UTF-8.
class LineReader {
public:
  static constexpr std::size_t max_line_length = 1 << 20;

  /// Throws InputError.
  explicit LineReader(const std::string& path);

  /// The line holds until the next call. Throws InputError for one past the limit.
  bool next(std::string_view& line);
  [[nodiscard]] std::int64_t line_number() const { return line_number_; }
  /// True if the last line stopped at the end of the file, and so may be incomplete.
  [[nodiscard]] bool line_was_cut() const { return cut_; }
  [[nodiscard]] double progress() const {
    return static_cast<double>(bytes_read_) / static_cast<double>(size_ + 1);
  }
  /// Only before the first line is read.
  [[nodiscard]] std::string_view first_bytes() const { return std::string_view(buffer_).substr(0, 16); }

  /// Throws InputError with the line's number.
  [[noreturn]] void fail(std::string_view complaint) const;

private:
  bool fill();

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::uintmax_t size_ = 0;
  std::uintmax_t bytes_read_ = 0;
  /// For UTF-16: which byte of a pair is the low one.
  int low_byte_ = -1;
  std::string buffer_;
  std::size_t position_ = 0;
  std::int64_t line_number_ = 0;
  bool after_cr_ = false;
  bool cut_ = false;
};

}  // namespace ccbsim
