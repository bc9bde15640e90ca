#include "files/output_file.h"

#include <fmt/format.h>
#include <poll.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "ccbsim/error.h"
#include "text/strings.h"

namespace ccbsim {

OutputFile::OutputFile(std::string path, Conversion conversion) : path_(std::move(path)), file_(stdout) {
  if (conversion == Conversion::vcd_to_fst) {
    file_ = converter_.emplace(path_).input();
  } else if (path_ != "-") {
    file_ = std::fopen(path_.c_str(), "wb");
  }
  if (file_ == nullptr) error_ = errno;
  check();
  // Writers hand over whole records in large blocks, so even a run that is killed leaves a file that opens.
  if (file_ != stdout) std::setvbuf(file_, nullptr, _IONBF, 0);
}

OutputFile::~OutputFile() {
  if (file_ != nullptr && file_ != stdout) std::fclose(file_);
}

void OutputFile::write(std::string_view bytes) {
  if (error_ == 0 && std::fwrite(bytes.data(), 1, bytes.size(), file_) != bytes.size()) error_ = errno;
}

void OutputFile::check() const {
  if (error_ == 0 || (error_ == EPIPE && path_ == "-")) return;
  throw InputError(fmt::format("cannot write {}: {}", path_ == "-" ? "standard output" : printable(path_),
                               std::strerror(error_)));
}

void OutputFile::close() {
  std::FILE* file = std::exchange(file_, nullptr);
  if (file != nullptr && (file == stdout ? std::fflush(file) : std::fclose(file)) != 0 && error_ == 0) {
    error_ = errno;
  }
  if (file != nullptr && converter_) converter_->finish();
  check();
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.close();
}

bool reader_has_left(std::FILE* stream) {
  pollfd end{fileno(stream), 0, 0};
  return poll(&end, 1, 0) == 1 && (end.revents & (POLLERR | POLLHUP)) != 0;
}

}  // namespace ccbsim
