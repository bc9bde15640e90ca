#include "board/recorder.h"

#include <fmt/format.h>

#include "bus/ccb_interface.h"
#include "text/strings.h"

namespace ccbsim {

namespace {

Finding& fold(std::vector<Finding>& findings, const Finding& finding) {
  for (Finding& earlier : findings) {
    if (earlier.rule != finding.rule || earlier.subject != finding.subject) continue;
    ++earlier.count;
    return earlier;
  }
  return findings.emplace_back(finding);
}

}  // namespace

void Recorder::on_finding(const Finding& finding) {
  if (finding.rule == Rule::read_without_request && !trusts_model_requests) return;
  if (finding.rule == Rule::reset_timing && finding.at == transfer_step_ended_at) return;
  keep(finding);
}

bool is_about_traffic(const Finding& finding) {
  static constexpr std::array rules{Rule::bus_timing,     Rule::init_order,       Rule::transfer_short,
                                    Rule::transfer_long,  Rule::reserved_value,   Rule::fixed_bit,
                                    Rule::increment_mode, Rule::wrong_address,    Rule::address_short,
                                    Rule::no_traffic,     Rule::undefined_display};
  return std::count(rules.begin(), rules.end(), finding.rule) != 0;
}

void Recorder::keep(const Finding& finding) {
  if (is_about_traffic(finding) && finding.rule != Rule::undefined_display) bus_history.stop_soon();
  const std::size_t before = findings.size();
  Finding& kept = fold(findings, finding);
  if (on_kept) on_kept(kept, findings.size() > before);
}

const std::vector<Finding>& Recorder::findings_with(const std::vector<Finding>& open) {
  if (open.empty()) return findings;
  std::vector<Finding> all = findings;
  for (const Finding& finding : open) fold(all, finding);
  with_open_ = all;  // A copy, so that the iterators of the call before stay valid
  return with_open_;
}

void Recorder::on_transfer(const Transfer& transfer) {
  if (transfer.kind == Transfer::Kind::write) ++transfers.writes;
  if (transfer.kind == Transfer::Kind::read) ++transfers.reads;
  if (transfer.kind == Transfer::Kind::other) ++transfers.other;
  if (!log) return;
  if (transfer.kind != Transfer::Kind::read || !last_key_read) return log(transfer);

  // The host's view of the line is what counts, and the monitor has just seen it.
  Transfer read = transfer;
  const KeyRead& seen = *last_key_read;
  read.meaning +=
      seen.answered
          ? fmt::format(": {}, SA={:d}", seen.keys.empty() ? "no keys" : join(seen.keys, " "), seen.sleep)
          : ": DO stayed high";
  log(read);
}

void Recorder::on_margin(const Margin& margin) {
  if (trusts_model_requests || margin.limit != key_request_margin) keep(margin);
}

void Recorder::keep(const Margin& margin) {
  for (Margin& closest : margins) {
    if (closest.limit != margin.limit) continue;
    if (margin.slack() < closest.slack()) closest = margin;
    return;
  }
  margins.push_back(margin);
}

std::vector<Margin> Recorder::margins_with_open(const Chip& chip) const {
  Recorder all;
  all.trusts_model_requests = trusts_model_requests;
  all.margins = margins;
  chip.report_open(all);
  return all.margins;
}

void Recorder::on_key_read(const KeyRead& read) {
  last_key_read = read;
  if (key_reads.size() < max_key_reads) {
    key_reads.push_back(read);
  } else {
    later_key_reads.add(fmt::format("{} {:d} {:d}", join(read.keys, " "), read.sleep, read.answered));
  }
}

}  // namespace ccbsim
