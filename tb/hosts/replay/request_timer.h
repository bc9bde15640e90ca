#pragma once

#include <optional>

#include "board/recorder.h"
#include "bus/ccb_interface.h"

namespace ccbsim {

/// Measures how long the real chip's key requests waited: from DO low while CE is low, to the next read.
class RequestTimer {
public:
  explicit RequestTimer(Recorder& recorder) : recorder_(recorder) {}

  /// At each instant of the capture, before the board has seen it.
  void note(bool ce, bool dout) {
    take_read();
    // DO may follow a fall of CE late, so only its own edges count.
    if (std::exchange(dout_, dout) == dout || ce) return;
    if (dout) {
      requested_at_.reset();
    } else if (!requested_at_) {
      requested_at_ = simulated_now();
    }
  }

  /// A request that is still open has waited until now.
  void end() {
    take_read();
    note_wait(simulated_now());
  }

private:
  void take_read() {
    const std::optional<KeyRead>& read = recorder_.last_key_read;
    if (read && requested_at_ && read->at >= *requested_at_) note_wait(read->at);
  }

  void note_wait(Time until) {
    if (const std::optional<Time> since = std::exchange(requested_at_, std::nullopt)) {
      recorder_.keep(Margin{key_request_margin, std::nullopt, until - *since, until, /*is_maximum=*/true});
    }
  }

  Recorder& recorder_;
  /// A capture that begins with DO low does not say since when.
  bool dout_ = false;
  std::optional<Time> requested_at_;
};

}  // namespace ccbsim
