#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace ccbsim {

/// A file being written, or standard output for "-". write() is safe inside the simulation: it only notes a
/// failure, for check() or close() to throw as InputError.
class OutputFile {
public:
  /// Throws InputError.
  explicit OutputFile(std::string path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  void check() const;
  void close();

private:
  std::string path_;
  std::FILE* file_;
  int error_ = 0;
};

void write_file(const std::string& path, std::string_view bytes);

}  // namespace ccbsim
