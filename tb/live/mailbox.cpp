#include "live/mailbox.h"

#include "text/strings.h"
#include "web/page_data.h"

namespace ccbsim {
namespace {

constexpr std::chrono::seconds longest_wait{1};

}  // namespace

HttpReply Mailbox::answer(const HttpRequest& request) {
  if (!request.is_post && request.path.empty()) return {200, "text/html", page_};
  if (!request.is_post && request.path == "state") return news_after(whole_number(request.query).value_or(0));
  if (!request.is_post || request.path != "command") return {404, "text/plain", "There is no such page.\n"};
  const std::lock_guard lock(mutex_);
  if (commands_.size() == max_commands) {
    return {503, "text/plain", "The simulation is not taking commands.\n"};
  }
  commands_.push_back(request.body);
  commanded_.notify_one();
  return {};
}

HttpReply Mailbox::news_after(std::int64_t version) {
  std::unique_lock lock(mutex_);
  viewed_until_ = Clock::now() + 3 * longest_wait;
  published_.wait_for(lock, longest_wait, [&] { return version_ > version; });
  nlohmann::json news{{"version", version_}, {"state", state_}, {"events", nlohmann::json::array()}};
  for (const auto& [since, event] : events_) {
    if (since > version && since <= version_) news["events"].push_back(event);
  }
  lock.unlock();
  return {200, "application/json", json_text(news)};
}

void Mailbox::add_event(nlohmann::json event) {
  const std::lock_guard lock(mutex_);
  if (events_.size() == max_events) events_.pop_front();
  events_.emplace_back(version_ + 1, std::move(event));
}

void Mailbox::publish(const nlohmann::json& changes) {
  const std::lock_guard lock(mutex_);
  bool is_news = !events_.empty() && events_.back().first > version_;
  for (const auto& [name, value] : changes.items())
    is_news = std::exchange(state_[name], value) != value || is_news;
  if (!is_news) return;
  ++version_;
  published_.notify_all();
}

std::optional<std::string> Mailbox::next_command(Clock::time_point deadline) {
  std::unique_lock lock(mutex_);
  if (!commanded_.wait_until(lock, deadline, [&] { return !commands_.empty(); })) return std::nullopt;
  std::string command = std::move(commands_.front());
  commands_.pop_front();
  return command;
}

bool Mailbox::has_viewer() {
  const std::lock_guard lock(mutex_);
  return Clock::now() < viewed_until_;
}

}  // namespace ccbsim
