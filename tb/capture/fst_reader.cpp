// FST has no specification but GTKWave's own code, so its fst2vcd reads the file, beside the run.

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <utility>

#include "capture/capture_reader.h"
#include "capture/line_reader.h"
#include "ccbsim/error.h"

namespace ccbsim {
namespace {

/// It is stopped if the reader is dropped before the end.
class Converter {
public:
  Converter(const std::string& path, int output) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    std::array<std::string, 2> words{"fst2vcd", "--fstname=" + path};
    const std::array<char*, 3> arguments{words[0].data(), words[1].data(), nullptr};
    if (posix_spawnp(&process_, arguments[0], &actions, nullptr, arguments.data(), environ) != 0) {
      process_ = 0;
    }
    posix_spawn_file_actions_destroy(&actions);
  }
  ~Converter() {
    if (process_ != 0 && kill(process_, SIGKILL) == 0) waitpid(process_, nullptr, 0);
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;

  void finish() {
    if (process_ == 0) throw InputError("FST needs fst2vcd, which comes with GTKWave");
    int status = 0;
    waitpid(std::exchange(process_, 0), &status, 0);
    if (status != 0) throw InputError("the FST file is damaged: fst2vcd cannot read it");
  }

private:
  pid_t process_ = 0;
};

}  // namespace

std::unique_ptr<CaptureReader> open_fst(const std::string& path) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw InputError("cannot make a pipe from fst2vcd");
  const auto converter = std::make_shared<Converter>(path, ends[1]);
  close(ends[1]);
  return open_vcd(LineReader(ends[0], [converter] { converter->finish(); }));
}

}  // namespace ccbsim
