#include "glass/glass_drawing.h"

#include <algorithm>
#include <cmath>

#include "ccbsim/font.h"
#include "glass/glass_artwork.h"

namespace ccbsim {
namespace {

using Point = GlassDrawing::Point;

constexpr double margin = 24;

/// Keeps track of how far the shapes reach.
class Sheet {
public:
  void add(std::vector<Point> outline, std::optional<DotAddress> dot) {
    for (const Point& point : outline) {
      right_ = std::max(right_, point.x);
      bottom_ = std::max(bottom_, point.y);
    }
    shapes_.push_back({std::move(outline), dot});
  }

  void add_box(Point corner, double width, double height, std::optional<DotAddress> dot) {
    const auto [x, y] = corner;
    add({{x, y}, {x + width, y}, {x + width, y + height}, {x, y + height}}, dot);
  }

  /// A bar with pointed ends.
  void add_bar(Point from, Point to, double thickness, DotAddress dot) {
    const double scale = thickness / 2 / std::hypot(to.x - from.x, to.y - from.y);
    const Point along{(to.x - from.x) * scale, (to.y - from.y) * scale};
    const auto beside = [&](Point end, double forward, double left) {
      return Point{end.x + along.x * forward + along.y * left, end.y + along.y * forward - along.x * left};
    };
    add({beside(from, 0.4, 0), beside(from, 1.4, 1), beside(to, -1.4, 1), beside(to, -0.4, 0),
         beside(to, -1.4, -1), beside(from, 1.4, -1)},
        dot);
  }

  /// In the built-in font. Returns the width.
  double add_text(Point corner, const std::string& text, double pixel, std::optional<DotAddress> dot) {
    const Font& font = Font::built_in();
    double x = 0;
    for (const char32_t character : decode_utf8(text).substr(0, 16)) {
      const Glyph glyph = font.glyph(font.code_of(character).value_or('?')).value_or(0);
      for (int place = 0; place < 7 * glyph_columns; ++place) {
        const std::div_t cell = std::div(place, glyph_columns);
        if ((glyph >> place & 1U) != 0) {
          add_box({corner.x + x + cell.rem * pixel, corner.y + cell.quot * pixel}, pixel, pixel, dot);
        }
      }
      x += (glyph_columns + 1) * pixel;
    }
    return x;
  }

  [[nodiscard]] Point extent() const { return {right_, bottom_}; }
  GlassDrawing finish() {
    return {static_cast<int>(right_ + margin), static_cast<int>(bottom_ + margin), std::move(shapes_)};
  }

private:
  std::vector<GlassDrawing::Shape> shapes_;
  double right_ = margin;
  double bottom_ = 0;
};

void add_dot_matrix(Sheet& sheet, int digits, int commons) {
  constexpr double pitch = 12;
  constexpr double side = 11;
  for (int segment = 1; segment <= digits * glyph_columns; ++segment) {
    const int gaps = (segment - 1) / glyph_columns;
    const double x = margin + (segment - 1 + gaps) * pitch;
    sheet.add_box({x, margin}, side, 6, DotAddress{1, segment});  // The accessory row
    for (int common = 2; common <= commons; ++common)
      sheet.add_box({x, margin + 4 + (common - 1) * pitch}, side, side, DotAddress{common, segment});
  }
}

void add_grid(Sheet& sheet, int segments, int commons) {
  constexpr double pitch = 16;
  const Point corner{margin + 56, margin + 22};
  for (int common = 1; common <= commons; ++common) {
    const double y = corner.y + (common - 1) * pitch;
    sheet.add_text({margin, y}, "COM" + std::to_string(common), 2, std::nullopt);
    for (int segment = 1; segment <= segments; ++segment) {
      const double x = corner.x + (segment - 1) * pitch;
      sheet.add_box({x, y}, pitch - 2, pitch - 2, DotAddress{common, segment});
      if (common == 1 && (segment == 1 || segment % 5 == 0)) {
        sheet.add_text({x, margin}, "S" + std::to_string(segment), 2, std::nullopt);
      }
    }
  }
}

void add_segment_digit(Sheet& sheet, const GlassArtwork::Digit& digit, double left) {
  struct Stroke {
    const char* name;
    Point from, to;  // On a grid of 2 by 4
    double thickness;
  };
  static const std::vector<Stroke> strokes{
      {"a", {0, 0}, {2, 0}, 10},           {"b", {2, 0}, {2, 2}, 10},
      {"c", {2, 2}, {2, 4}, 10},           {"d", {0, 4}, {2, 4}, 10},
      {"e", {0, 2}, {0, 4}, 10},           {"f", {0, 0}, {0, 2}, 10},
      {"g", {0, 2}, {2, 2}, 10},           {"g1", {0, 2}, {1, 2}, 9},
      {"g2", {1, 2}, {2, 2}, 9},           {"j", {1, 0.2}, {1, 2}, 7},
      {"m", {1, 2}, {1, 3.8}, 7},          {"h", {0.22, 0.22}, {0.85, 1.8}, 6},
      {"k", {1.78, 0.22}, {1.15, 1.8}, 6}, {"l", {0.22, 3.78}, {0.85, 2.2}, 6},
      {"n", {1.78, 3.78}, {1.15, 2.2}, 6}};
  const auto slanted = [&](Point point) {
    return Point{left + 5 + point.x * 29 + (4 - point.y) * 2, margin + 5 + point.y * 25};
  };
  for (const GlassArtwork::Digit::Wire& wire : digit.wires) {
    Strokes undrawn = wire.strokes;
    for (const Stroke& stroke : strokes) {
      const Strokes bits = parse_strokes(stroke.name);
      if ((undrawn & bits) != bits) continue;
      sheet.add_bar(slanted(stroke.from), slanted(stroke.to), stroke.thickness, wire.dot);
      undrawn &= ~bits;
    }
    for (const auto& [mark, y] :
         {std::pair{decimal_point_stroke, 3.85}, {colon_stroke, 1.0}, {colon_stroke, 2.7}}) {
      if ((undrawn & mark) != 0) sheet.add_box(slanted({2.38, y}), 9, 9, wire.dot);
    }
  }
}

void add_icons(Sheet& sheet, const GlassArtwork& artwork) {
  const double right = std::max(sheet.extent().x, 320.0);
  Point at{margin, sheet.extent().y + 16};
  for (const GlassArtwork::Icon& icon : artwork.icons) {
    if (at.x > right - 80) at = {margin, at.y + 22};
    at.x += sheet.add_text(at, icon.name, 2, icon.dot) + 20;
  }
}

}  // namespace

GlassDrawing draw_glass(const Description& part, const std::optional<Glass>& glass, int commons) {
  Sheet sheet;
  if (part.dot_matrix) {
    add_dot_matrix(sheet, part.dot_matrix->digits, commons);
  } else if (glass && !glass->artwork().digits.empty()) {
    double left = margin;
    for (const GlassArtwork::Digit& digit : glass->artwork().digits)
      add_segment_digit(sheet, digit, std::exchange(left, left + 90));
  } else {
    add_grid(sheet, part.count_of(PinRole::segment), commons);
  }
  if (glass) add_icons(sheet, glass->artwork());
  return sheet.finish();
}

double darkness_of(const Picture& picture, DotAddress dot, Volts supply) {
  constexpr double unlit_electrode = 0.04;
  if (picture.bias == 0 || dot.common > picture.commons) return unlit_electrode;

  const auto rms_at_full_supply = [&](double selected) {
    return supply.value *
           std::sqrt((selected * selected + (picture.commons - 1.0) / (picture.bias * picture.bias)) /
                     picture.commons);
  };
  const double lit = rms_at_full_supply(1);
  const double dark = rms_at_full_supply(1 - 2.0 / picture.bias);
  if (lit <= dark) return unlit_electrode;
  // A liquid crystal's response is an S-curve. This one is typical, not that of any one glass.
  const double drive = (picture.dot(dot.common, dot.segment).rms.value - dark) / (lit - dark);
  return unlit_electrode + 0.93 / (1 + std::exp(-(drive - 0.4) * 7.5));
}

}  // namespace ccbsim
