#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "board/bus_history.h"
#include "ccbsim/chip.h"
#include "ccbsim/results.h"
#include "support/digest.h"

namespace ccbsim {

/// True for the rules that garbled traffic breaks.
bool is_about_traffic(const Finding& finding);

/// Keeps what a run has to report, in bounded memory.
class Recorder : public ChipObserver {
public:
  static constexpr std::size_t max_key_reads = 1000;

  void on_finding(const Finding& finding) override;
  /// Folds a repeat into the first finding of its rule and subject.
  void keep(const Finding& finding);
  void on_transfer(const Transfer& transfer) override;
  [[nodiscard]] bool wants_meanings() const override { return static_cast<bool>(log); }
  void on_short_bus_time(const Margin& margin) override {
    if (on_bus_fault) on_bus_fault(margin);
  }
  void on_margin(const Margin& margin) override;
  /// If it is the closest to its limit.
  void keep(const Margin& margin);
  void on_key_read(const KeyRead& read);
  /// `findings` with more folded in, which are not kept. It holds until the next call that gives other ones.
  const std::vector<Finding>& findings_with(const std::vector<Finding>& open);

  /// `margins`, and those of what is not over, such as a request that still waits.
  [[nodiscard]] std::vector<Margin> margins_with_open(const Chip& chip) const;

  /// False under a capture, where the real chip's keys were pressed and the model's need not be.
  bool trusts_model_requests = true;
  /// A pin step takes no time, so one at this instant only means "after the transfer", and breaks no
  /// switching time.
  std::optional<Time> transfer_step_ended_at;

  BusHistory bus_history;
  std::vector<Finding> findings;
  /// The closest to each limit.
  std::vector<Margin> margins;
  TransferCounts transfers;
  /// The first max_key_reads.
  std::vector<KeyRead> key_reads;
  Digest later_key_reads;
  std::optional<KeyRead> last_key_read;

  /// Hears of each transfer, decoded.
  std::function<void(const Transfer&)> log;
  /// Hears of each finding, and may add to one that is the first of its rule and subject.
  std::function<void(Finding&, bool is_first)> on_kept;
  /// Hears of a bus time that is too short, before its finding.
  std::function<void(const Margin&)> on_bus_fault;

private:
  std::vector<Finding> with_open_;
};

}  // namespace ccbsim
