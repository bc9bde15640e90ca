// Reads a font in Adobe's Glyph Bitmap Distribution Format, version 2.1.

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "ccbsim/error.h"
#include "ccbsim/font.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

constexpr int first_rom_code = 0x10;
constexpr char32_t private_use_area = 0xE000;

struct BdfGlyph {
  int line = 0;
  std::string name;
  long long encoding = -1;
  /// From the glyph's origin on the baseline; y counts upwards.
  std::vector<std::pair<int, int>> dots;
};

struct BdfFont {
  /// "ISO10646" and "1", or "ISO8859" and "5".
  std::string registry;
  std::string encoding;
  std::vector<BdfGlyph> glyphs;
  /// The top left dot of the character cell.
  int left = 0;
  int top = 6;
};

class BdfReader {
public:
  BdfReader(std::string_view text, const std::string& source) : rest_(text), source_(source) {}

  BdfFont read() {
    if (!next_line() || keyword() != "STARTFONT") fail("not a BDF font: it does not begin with STARTFONT");
    BdfFont font;
    for (require_line(); keyword() != "ENDFONT"; require_line()) {
      if (keyword() == "FONTBOUNDINGBOX") {
        font.left = number(3);
        font.top = number(2) + number(4) - 1;
      } else if (keyword() == "CHARSET_REGISTRY" && words_.size() > 1) {
        font.registry = property();
      } else if (keyword() == "CHARSET_ENCODING" && words_.size() > 1) {
        font.encoding = property();
      } else if (keyword() == "STARTCHAR") {
        font.glyphs.push_back(read_glyph());
      }
    }
    return font;
  }

private:
  BdfGlyph read_glyph() {
    BdfGlyph glyph{line_, words_.size() > 1 ? words_[1] : "", -1, {}};
    std::optional<std::array<int, 4>> box;
    for (require_line(); keyword() != "BITMAP"; require_line()) {
      if (keyword() == "ENCODING") glyph.encoding = number(1, 0x10FFFF);
      if (keyword() == "BBX") box = {number(1), number(2), number(3), number(4)};
      if (keyword() == "ENDCHAR") fail("the glyph has no BITMAP");
    }
    if (!box) fail("the glyph has no BBX");
    const auto [width, height, left, bottom] = *box;
    for (int y = bottom + height - 1; y >= bottom; --y) {
      require_line();
      for (int x = 0; x < width; ++x) {
        const auto nibble =
            whole_number(words_[0].substr(std::min<std::size_t>(x / 4, words_[0].size()), 1), 16);
        if (!nibble || keyword() == "ENDCHAR") {
          fail(fmt::format("expected a row of {} dots in hexadecimal", width));
        }
        if ((*nibble & 8 >> x % 4) != 0) glyph.dots.emplace_back(left + x, y);
      }
    }
    require_line();
    if (keyword() != "ENDCHAR") fail("expected ENDCHAR: the bitmap has more rows than its BBX says");
    return glyph;
  }

  bool next_line() {
    for (words_.clear(); words_.empty() && !rest_.empty(); ++line_) {
      const std::size_t end = std::min(rest_.find_first_of("\r\n"), rest_.size());
      words_ = split(trim(rest_.substr(0, end)));
      rest_.remove_prefix(std::min(end + (rest_.substr(end, 2) == "\r\n" ? 2 : 1), rest_.size()));
      if (!words_.empty() && keyword() == "COMMENT") words_.clear();
    }
    return !words_.empty();
  }

  void require_line() {
    if (!next_line()) fail("the font is cut short: ENDFONT is missing");
  }

  [[nodiscard]] std::string keyword() const { return upper(words_[0]); }
  [[nodiscard]] std::string property() const { return upper(join(split(words_[1], "\""), "")); }

  [[nodiscard]] int number(std::size_t index, int greatest = 256) const {
    const std::optional<long long> value = index < words_.size() ? whole_number(words_[index]) : std::nullopt;
    if (!value || *value > greatest || *value < -greatest) {
      fail(fmt::format("value {} of {} must be a whole number up to {}", index, keyword(), greatest));
    }
    return static_cast<int>(*value);
  }

  [[noreturn]] void fail(std::string_view complaint) const {
    throw InputError(fmt::format("{}:{}: {}", printable(source_), std::max(line_, 1), complaint));
  }

  std::string_view rest_;
  const std::string& source_;
  std::vector<std::string> words_;
  int line_ = 0;
};

Glyph place_in_cell(const BdfGlyph& glyph, const BdfFont& font, const std::string& source) {
  Glyph cell = 0;
  for (const auto& [x, y] : glyph.dots) {
    const int column = x - font.left;
    const int row = font.top - y;
    if (column < 0 || column >= glyph_columns || row < 0 || row >= max_glyph_rows) {
      throw InputError(
          fmt::format("{}:{}: the glyph {} does not fit 5 by 9 dots from the top left of "
                      "FONTBOUNDINGBOX",
                      printable(source), glyph.line, quote(glyph.name)));
    }
    cell |= Glyph{1} << (row * glyph_columns + column);
  }
  return cell;
}

/// A glyph's character, in a font that goes by characters; U+0000 for one that it does not assign.
std::optional<char32_t> character_of(const BdfGlyph& glyph, const BdfFont& font, const std::string& source) {
  if (font.registry.find("ISO10646") != std::string::npos) return static_cast<char32_t>(glyph.encoding);
  if (font.registry.find("ISO8859") == std::string::npos) return std::nullopt;

  const std::size_t dash = font.registry.rfind('-');
  const std::string part = dash != std::string::npos ? font.registry.substr(dash + 1) : font.encoding;
  const std::string name = "ISO-8859-" + (part.empty() ? "1" : part);
  if (!convert_to_utf8("A", name.c_str())) {
    throw InputError(fmt::format("{}: the character set {} is unknown", printable(source), quote(name)));
  }
  if (glyph.encoding < 0 || glyph.encoding > 0xFF) return U'\0';
  const auto text = convert_to_utf8(std::string(1, static_cast<char>(glyph.encoding)), name.c_str());
  return text ? decode_utf8(*text)[0] : U'\0';
}

/// The character in a glyph name such as "uni20AC" or "U+20AC".
std::optional<char32_t> character_in_name(const std::string& name) {
  for (const std::string_view prefix : {"UNI", "U+"}) {
    const auto value =
        starts_with(upper(name), prefix) ? whole_number(name.substr(prefix.size()), 16) : std::nullopt;
    if (value && *value >= 0xA0 && *value < 0xD800) return static_cast<char32_t>(*value);
  }
  return std::nullopt;
}

}  // namespace

Font Font::from_bdf(std::string_view bdf, const std::string& source) {
  const BdfFont file = BdfReader(bdf, source).read();
  Font font;
  *font.entries_ = *built_in().entries_;
  int used = 0;
  for (const BdfGlyph& glyph : file.glyphs) {
    long long code = glyph.encoding;
    if (const auto character = character_of(glyph, file, source)) {
      code = built_in().code_of(*character).value_or(0);
    }
    if (code < first_rom_code || code > std::numeric_limits<std::uint8_t>::max()) continue;
    Entry& entry = (*font.entries_)[static_cast<std::size_t>(code)];
    if (!entry.glyph) entry.character = private_use_area + static_cast<char32_t>(code);
    entry.character = character_in_name(glyph.name).value_or(entry.character);
    entry.glyph = place_in_cell(glyph, file, source);
    ++used;
  }
  if (used == 0) throw InputError(printable(source) + ": no glyph has a character code from 10H to FFH");
  return font;
}

}  // namespace ccbsim
