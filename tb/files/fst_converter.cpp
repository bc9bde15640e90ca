#include "files/fst_converter.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <fstream>

#include "ccbsim/error.h"
#include "text/strings.h"

namespace ccbsim {

FstConverter::FstConverter(std::string fst_path) : path_(std::move(fst_path)) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw InputError("cannot make a pipe to vcd2fst");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
  // In a process group of its own it outlives a Ctrl-C, and can finish the file.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  // It would replace a symbolic link, rather than write through it.
  std::error_code not_a_file;
  const std::string target = std::filesystem::is_regular_file(path_, not_a_file)
                                 ? std::filesystem::canonical(path_).string()
                                 : path_;
  std::array<std::string, 3> words{"vcd2fst", "--vcdname=-", "--fstname=" + target};
  const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
  const int error = posix_spawnp(&process_, arguments[0], &actions, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[0]);
  if (error != 0) {
    close(ends[1]);
    throw InputError("cannot write " + printable(path_) + ": FST needs vcd2fst, which comes with GTKWave");
  }
  std::signal(SIGPIPE, SIG_IGN);  // If it dies, that is an error to report
  input_ = fdopen(ends[1], "wb");
}

void FstConverter::finish() const {
  int status = 0;
  waitpid(process_, &status, 0);
  // vcd2fst does not notice a full disk, but its file then lacks the header's length, 329, in bytes 7 and 8.
  std::array<char, 9> start{};
  std::ifstream(path_, std::ios::binary).read(start.data(), start.size());
  if (status != 0 || start[7] != 0x01 || start[8] != 0x49) {
    throw InputError("cannot write " + printable(path_) + ": vcd2fst failed");
  }
}

}  // namespace ccbsim
