#include "text/json_node.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace ccbsim {
namespace {

/// Counts lines as the parser reads, for nlohmann_json does not say where a value stood.
struct LineCountingIterator {
  // NOLINTBEGIN(readability-identifier-naming): the standard's names
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;
  // NOLINTEND(readability-identifier-naming)

  const char* position;
  int* token_line;
  int line = 1;

  reference operator*() const { return *position; }
  LineCountingIterator& operator++() {
    if (*position == '\n') ++line;
    if (*position != '\n' && *position != '\r') *token_line = line;
    ++position;
    return *this;
  }
  bool operator==(const LineCountingIterator& other) const { return position == other.position; }
  bool operator!=(const LineCountingIterator& other) const { return position != other.position; }
};

}  // namespace

/// Receives nlohmann_json's SAX events.
class JsonTreeBuilder {
public:
  using Type = JsonNode::Type;

  JsonTreeBuilder(JsonNode& root, std::string source) : root_(root), source_(std::move(source)) {}

  void build(std::string_view text) {
    nlohmann::json::sax_parse(LineCountingIterator{text.data(), &line_},
                              LineCountingIterator{text.data() + text.size(), &line_}, this,
                              nlohmann::json::input_format_t::json, /*strict=*/true,
                              /*ignore_comments=*/true);
    root_.key_ = source_;
    std::vector<JsonNode*> unlinked{&root_};
    while (!unlinked.empty()) {
      JsonNode* parent = unlinked.back();
      unlinked.pop_back();
      for (JsonNode& child : parent->children_) {
        child.parent_ = parent;
        unlinked.push_back(&child);
      }
    }
  }

  bool null() { return add(Type::null); }
  bool boolean(bool value) { return add(Type::boolean, value ? 1 : 0); }
  bool number_integer(std::int64_t value) {
    return number_float(static_cast<double>(value), std::to_string(value));
  }
  bool number_unsigned(std::uint64_t value) {
    return number_float(static_cast<double>(value), std::to_string(value));
  }
  bool number_float(double value, const std::string& text) { return add(Type::number, value, text); }
  bool string(std::string& text) { return add(Type::text, 0, std::move(text)); }
  static bool binary(nlohmann::json::binary_t& /*never_in_text*/) { return false; }
  bool start_object(std::size_t /*size*/) { return add(Type::object); }
  bool start_array(std::size_t /*size*/) { return add(Type::array); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool key(std::string& name) {
    constexpr std::size_t max_keys = 2000;
    if (open_.back()->children_.size() == max_keys) fail("an object may have 2000 keys at most");
    if (open_.back()->find(name) != nullptr) fail(fmt::format("the key {} is given twice", quote(name)));
    key_ = std::move(name);
    return true;
  }

  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/, const std::exception& error) {
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find(']') + 2);
    const bool stray_comma = starts_with(cause, "unexpected ']'") || starts_with(cause, "unexpected '}'");
    fail(fmt::format("not valid JSON: {}{}", printable(cause.substr(0, 160)),
                     stray_comma ? " (is there a comma after the last item?)" : ""));
  }

private:
  [[noreturn]] void fail(std::string_view complaint) const {
    throw JsonNode::Located(fmt::format("{}:{}: {}", printable(source_), line_, complaint));
  }

  bool add(Type type, double number = 0, std::string text = {}) {
    JsonNode& node = open_.empty() ? root_ : open_.back()->children_.emplace_back();
    node.type_ = type;
    node.line_ = line_;
    node.number_ = number;
    node.text_ = std::move(text);
    node.key_ = std::exchange(key_, {});
    if (type == Type::object || type == Type::array) open_.push_back(&node);
    if (open_.size() > JsonNode::max_depth) {
      fail(fmt::format("nested more than {} deep", JsonNode::max_depth));
    }
    return true;
  }

  bool close() {
    open_.pop_back();
    return true;
  }

  JsonNode& root_;
  std::string source_;
  std::vector<JsonNode*> open_;
  std::string key_;
  int line_ = 1;
};

std::unique_ptr<const JsonNode> JsonNode::parse(std::string_view text, const std::string& source) {
  if (trim(text).empty()) throw InputError(printable(source) + ": the file is empty");
  auto root = std::make_unique<JsonNode>();
  JsonTreeBuilder(*root, source).build(text);
  return root;
}

void JsonNode::fail(std::string_view complaint) const {
  std::string path;
  std::string step;
  const JsonNode* node = this;
  for (; node->parent_ != nullptr; node = node->parent_) {
    const JsonNode& parent = *node->parent_;
    const std::ptrdiff_t place = node - parent.children_.data();
    if (parent.is_array() && same_name(parent.key_, "steps")) {
      step.insert(0, fmt::format("{}{}", place + 1, step.empty() ? "" : "."));
    } else if (step.empty()) {
      path.insert(0, parent.is_array() ? fmt::format("[{}]", place) : "." + node->key_);
    }
  }
  if (starts_with(path, ".")) path.erase(0, 1);
  throw Located(fmt::format("{}:{}: {}{}{}", printable(node->key_), line_,
                            step.empty() ? "" : "step " + step + ": ",
                            path.empty() ? "" : printable(path.substr(0, 400)) + ": ", complaint));
}

void JsonNode::require(Type type, std::string_view name) const {
  if (type_ != type) fail(fmt::format("expected {}", name));
}

const std::vector<JsonNode>& JsonNode::members() const {
  require(Type::object, "an object, in { }");
  return children_;
}

const JsonNode* JsonNode::find(std::string_view key) const {
  for (const JsonNode& member : members()) {
    if (same_name(member.key_, key)) return &member;
  }
  return nullptr;
}

const JsonNode& JsonNode::at(std::string_view key) const {
  const JsonNode* member = find(key);
  if (member == nullptr) fail(fmt::format("{} is missing", quote(key)));
  return *member;
}

void JsonNode::allow_only(const std::vector<std::string>& keys) const {
  Faults::gather(members(), [&](const JsonNode& member) {
    const auto matches = [&](const std::string& key) { return same_name(key, member.key_); };
    if (std::none_of(keys.begin(), keys.end(), matches)) member.fail(unknown_name("key", member.key_, keys));
  });
}

void JsonNode::require_format(int newest) const {
  const JsonNode* format = find("format");
  if (format == nullptr || format->count(1, 1'000'000) <= newest) return;
  format->fail(fmt::format("this version of ccbsim reads format {}; a newer one wrote this file", newest));
}

const std::vector<JsonNode>& JsonNode::items() const {
  require(Type::array, "a list, in [ ]");
  return children_;
}

std::vector<const JsonNode*> JsonNode::one_or_many() const {
  if (!is_array()) return {this};
  std::vector<const JsonNode*> nodes;
  nodes.reserve(children_.size());
  for (const JsonNode& item : children_) nodes.push_back(&item);
  return nodes;
}

const std::string& JsonNode::text() const {
  require(Type::text, "text, in quotes");
  return text_;
}

double JsonNode::number(double least, double greatest) const {
  require(Type::number, "a number, without quotes");
  if (number_ < least || number_ > greatest) {
    fail(fmt::format("{} is outside {} to {}", text_.substr(0, 40), least, greatest));
  }
  return number_;
}

std::int64_t JsonNode::integer(std::int64_t least, std::int64_t greatest) const {
  const double value = number(static_cast<double>(least), static_cast<double>(greatest));
  if (value != std::floor(value)) fail("expected a whole number");
  return static_cast<std::int64_t>(value);
}

bool JsonNode::boolean() const {
  if (is_number()) return integer(0, 1) == 1;
  require(Type::boolean, "true or false");
  return number_ != 0;
}

bool Faults::attempt(const std::function<void()>& action) {
  constexpr std::size_t most_lines = 100;
  if (lines_.size() >= most_lines) return false;
  try {
    action();
    return true;
  } catch (const InputError& error) {
    for (const std::string& line : split(error.what(), "\n")) {
      if (std::find(lines_.begin(), lines_.end(), line) == lines_.end()) lines_.push_back(line);
    }
    return false;
  }
}

void Faults::raise() const {
  if (!lines_.empty()) throw JsonNode::Located(join(lines_, "\n"));
}

void Faults::gather(std::initializer_list<std::function<void()>> actions) {
  Faults faults;
  for (const auto& action : actions) faults.attempt(action);
  faults.raise();
}

void Faults::gather(const std::vector<JsonNode>& nodes, const std::function<void(const JsonNode&)>& read) {
  Faults faults;
  for (const JsonNode& node : nodes) faults.attempt([&] { read(node); });
  faults.raise();
}

}  // namespace ccbsim
