#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "hosts/avr/core/registers.h"

namespace ccbsim::avr {

/// An interrupt is pending for as long as its cause holds and it is enabled, in whichever order those came
/// about. The lowest vector goes first ("Reset and Interrupt Handling").
class Interrupts {
public:
  struct Source {
    int vector = 0;
    Flag enable;
    /// Entering the handler clears it.
    Flag flag;
    /// A cause that entering does not end, such as a low pin or an empty buffer.
    std::function<bool()> level;
    std::function<void()> on_entry;
  };

  explicit Interrupts(Registers& registers) : registers_(registers) {}

  /// For a flag that writing a 1 clears.
  void add_flag(int vector, Flag enable, Flag flag) {
    if (vector != 0) registers_.make_clear_on_one(flag);
    add(vector, enable).flag = flag;
  }

  /// The result holds until the next call.
  Source& add(int vector, Flag enable) {
    Source source;
    source.vector = vector;
    if (vector != 0) source.enable = enable;
    registers_.on_write(source.enable.address, [this](const Registers::Write& /*write*/) { list_enabled(); });
    const auto later = std::find_if(sources_.begin(), sources_.end(),
                                    [&](const Source& other) { return other.vector > vector; });
    return *sources_.insert(later, source);
  }

  [[nodiscard]] const Source* pending() const {
    for (const Source* source : enabled_) {
      if (registers_[source->enable] && (registers_[source->flag] || (source->level && source->level()))) {
        return source;
      }
    }
    return nullptr;
  }

  void acknowledge(const Source& source) {
    registers_.set(source.flag, false);
    if (source.on_entry) source.on_entry();
  }

private:
  void list_enabled() {
    enabled_.clear();
    for (const Source& source : sources_) {
      if (registers_[source.enable]) enabled_.push_back(&source);
    }
  }

  Registers& registers_;
  std::vector<Source> sources_;
  std::vector<const Source*> enabled_;
};

}  // namespace ccbsim::avr
