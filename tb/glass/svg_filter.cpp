#include "glass/svg_filter.h"

#include <algorithm>

#include "ccbsim/error.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

bool points_outside(std::string_view css) {
  const std::string text = lower(join(split(css, " \t\r\n\f'\""), ""));
  for (std::size_t at = text.find("url("); at != std::string::npos; at = text.find("url(", at + 1)) {
    if (text.compare(at, 5, "url(#") != 0) return true;
  }
  return text.find('\\') != std::string::npos || text.find("@import") != std::string::npos ||
         text.find("image-set") != std::string::npos;
}

}  // namespace

bool only_draws(const std::string& tag) {
  static const std::vector<std::string> tags = split(
      "svg g switch defs symbol use path rect circle ellipse line polyline polygon text tspan textPath image "
      "style "
      "linearGradient radialGradient stop pattern clipPath mask marker filter feBlend feColorMatrix "
      "feComponentTransfer feComposite feDiffuseLighting feDistantLight feDropShadow feFlood feFuncA feFuncB "
      "feFuncG feFuncR feGaussianBlur feMerge feMergeNode feMorphology feOffset fePointLight "
      "feSpecularLighting feSpotLight feTurbulence");
  return std::count(tags.begin(), tags.end(), tag) != 0;
}

std::string harmless_attribute(const std::string& name, const std::string& value) {
  const std::string plain = lower(name);
  if (plain == "href" || ends_with(plain, ":href")) {
    const bool is_inside = starts_with(value, "#") || starts_with(value, "data:image/png;") ||
                           starts_with(value, "data:image/jpeg;");
    return is_inside ? "href" : "";
  }
  const bool is_harmless =
      plain.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") == std::string::npos &&
      plain != "xmlns" && !starts_with(plain, "on") && !starts_with(plain, "data-") && !points_outside(value);
  return is_harmless ? name : "";
}

std::string harmless_rules(std::string_view style_sheet) {
  std::string kept;
  std::string rule;
  int depth = 0;
  for (const char c : style_sheet) {
    rule += c;
    if (c == '{' || c == '(') ++depth;
    if (c == '}' || c == ')') depth = std::max(depth - 1, 0);
    if (depth != 0 || (c != '}' && c != ';')) continue;
    // Neither end can be part of a word, so no two rules that are kept make up one that is not.
    if (!points_outside(rule) && lower(rule).find("keyframes") == std::string::npos) kept += rule;
    rule.clear();
  }
  return kept;
}

Entities::Entities(std::string_view doctype) {
  constexpr std::string_view mark = "<!ENTITY";
  for (std::size_t at = doctype.find(mark); at != std::string_view::npos; at = doctype.find(mark, at)) {
    at += mark.size();
    const std::size_t open = doctype.find_first_of("\"'", at);
    const std::size_t close = open != std::string_view::npos ? doctype.find(doctype[open], open + 1) : open;
    if (close == std::string_view::npos) return;
    values_.emplace(trim(doctype.substr(at, open - at)), doctype.substr(open + 1, close - open - 1));
    at = close;
  }
}

std::string Entities::expand(std::string_view text) {
  constexpr std::size_t most_expanded = std::size_t{8} << 20U;
  std::string result;
  std::size_t name_at = std::string::npos;
  for (const char c : text) {
    const auto entity =
        c == ';' && name_at != std::string::npos ? values_.find(result.substr(name_at)) : values_.end();
    if (entity == values_.end()) {
      result += c;
    } else {
      expanded_ += entity->second.size();
      if (expanded_ > most_expanded) {
        throw InputError("the drawing's entities expand past the limit of 8 MiB");
      }
      result.replace(name_at - 1, std::string::npos, entity->second);
    }
    if (c == '&') name_at = result.size();
    if (c == ';') name_at = std::string::npos;
  }
  return result;
}

}  // namespace ccbsim
