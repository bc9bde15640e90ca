#include <fmt/format.h>

#include "ccbsim/font.h"
#include "description/description.h"
#include "output/terminal.h"
#include "text/strings.h"

namespace ccbsim {
namespace {

std::string repeated(std::string_view text, std::size_t times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

/// The lines must be equally wide.
std::string framed(const std::vector<std::string>& lines, bool colour) {
  const std::string edge = repeated("─", decode_utf8(lines.front()).size());
  std::string text = "┌" + edge + "┐\n";
  for (const std::string& line : lines) text += "│" + paint(line, Ink::glass, colour) + "│\n";
  return text + "└" + edge + "┘\n";
}

/// Two rows of dots to a line of text keeps the dots square. COM1, the accessory row, has a line of its own.
std::vector<std::string> draw_dot_matrix(const Picture& picture, int digits) {
  const auto lit = [&](int common, int segment) {
    return common >= 1 && common <= picture.commons && picture.dot(common, segment).lit;
  };
  std::vector<std::string> lines;
  for (int upper = 1; upper <= picture.commons; upper += upper == 1 ? 1 : 2) {
    const int lower = upper == 1 ? 0 : upper + 1;
    std::string line;
    for (int segment = 1; segment <= digits * glyph_columns; ++segment) {
      static constexpr std::array<const char*, 4> blocks{" ", "▀", "▄", "█"};
      if (segment > 1 && segment % glyph_columns == 1) line += ' ';
      line += blocks[(lit(upper, segment) ? 1U : 0U) + (lit(lower, segment) ? 2U : 0U)];
    }
    lines.push_back(line);
  }
  return lines;
}

}  // namespace

std::string draw_picture(const Picture& picture, const Part& part, bool colour) {
  return framed(draw_dot_matrix(picture, part.description().dot_matrix->digits), colour);
}

}  // namespace ccbsim
