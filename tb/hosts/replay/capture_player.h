#pragma once

#include "capture/channel_finder.h"
#include "hosts/host.h"
#include "hosts/replay/request_timer.h"

namespace ccbsim {

inline const HostAbilities replay_abilities{"the capture"};

struct ReplaySetup {
  std::string path;
  CaptureOptions options;
  ChannelMap map;
  /// A scenario presses the model's keys, so its DO can be compared with the captured one.
  bool model_has_keys = false;
};

/// Plays a capture onto the bus. The captured DO is kept apart from the model's.
class CapturePlayer : public sc_core::sc_module, public Host {
public:
  /// Throws InputError.
  CapturePlayer(const sc_core::sc_module_name& name, Board& board, const ReplaySetup& setup);

  [[nodiscard]] const HostAbilities& abilities() const override { return replay_abilities; }
  [[nodiscard]] std::optional<HostEnd> ended() const override { return end_; }
  [[nodiscard]] HostReport report() const override;
  [[nodiscard]] std::optional<double> progress() const override { return reader_->progress(); }
  [[nodiscard]] std::vector<HostSignal> signals() const override;

  [[nodiscard]] std::optional<WiredRecording> survey() const override;

private:
  CCBSIM_HAS_PROCESS(CapturePlayer);

  void play();
  void stop(HostEnd end);
  [[nodiscard]] std::vector<std::string> remarks() const;
  void apply(const Instant& instant);
  /// CE as the chip should see it: low until a whole address has gone before.
  Level gated_ce(bool was_high, bool clock_rose);
  [[nodiscard]] Level& level(ChipPin pin) { return levels_[static_cast<std::size_t>(pin)]; }

  Board& board_;
  const std::string path_;
  const CaptureOptions options_;
  const std::unique_ptr<CaptureReader> reader_;
  const ChannelMap map_;
  Net<bool> captured_do_{"captured_do", true};
  std::optional<RequestTimer> requests_;
  std::optional<HostEnd> end_;
  Instant next_;
  bool has_next_ = false;
  std::array<Level, chip_pin_count> levels_{};
  bool started_ = false;

  bool in_step_ = false;
  int address_clocks_ = 0;
  bool skipped_transfer_ = false;
  std::int64_t same_sample_clocks_ = 0;
  Time first_same_sample_clock_{};
};

}  // namespace ccbsim
