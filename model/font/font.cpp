#include "ccbsim/font.h"

#include <algorithm>

#include "support/embedded_files.h"
#include "text/strings.h"

namespace ccbsim {

const Font& Font::built_in() {
  static const Font font = from_art(built_in_fonts().front().text);
  return font;
}

Font Font::from_art(std::string_view art) {
  Font font;
  std::vector<std::size_t> codes;
  int row = 0;
  for (const std::string& line : split(art, "\r\n")) {
    if (starts_with(line, "//")) continue;
    const std::vector<std::string> words = split(line);
    if (words[0][0] != '.' && words[0][0] != '#') {
      codes.clear();
      row = 0;
      for (const std::string& label : words) {  // "41:A"
        codes.push_back(static_cast<std::size_t>(whole_number(label.substr(0, 2), 16).value()));
        font.entries_->at(codes.back()) = {label.size() > 3 ? decode_utf8(label.substr(3))[0] : U' ',
                                           Glyph{0}};
      }
      continue;
    }
    for (std::size_t i = 0; i < codes.size(); ++i) {
      for (int column = 0; column < glyph_columns; ++column) {
        if (words.at(i).at(column) == '#') {
          *(*font.entries_)[codes[i]].glyph |= Glyph{1} << (row * glyph_columns + column);
        }
      }
    }
    ++row;
  }
  return font;
}

std::optional<std::uint8_t> Font::code_of(char32_t character) const {
  const auto* entry = std::find_if(entries_->begin(), entries_->end(), [&](const Entry& candidate) {
    return candidate.glyph && candidate.character == character;
  });
  if (entry == entries_->end()) return std::nullopt;
  return static_cast<std::uint8_t>(entry - entries_->begin());
}

std::optional<char32_t> Font::recognise(Glyph dots, Glyph visible) const {
  // Where a cut-off digit leaves a doubt, ASCII wins.
  for (std::size_t i = 0; i < entries_->size(); ++i) {
    const Entry& entry = (*entries_)[(i + ' ') % entries_->size()];
    if (entry.glyph && (*entry.glyph & visible) == dots) return entry.character;
  }
  return std::nullopt;
}

}  // namespace ccbsim
