#pragma once

#include <optional>
#include <string>
#include <vector>

#include "glass/glass_artwork.h"

namespace ccbsim {

/// Says what the names in a faceplate's drawing stand for, in the forms that drawing programs give them.
class ShapeNames {
public:
  /// At most one is set.
  struct Role {
    std::optional<DotAddress> dot;
    std::optional<int> key;
  };

  ShapeNames(const GlassArtwork& artwork, const Description& part);

  /// Throws InputError for a dot, a key or a digit's segment that is not there.
  Role role_of(const std::string& written);
  /// For a name without a role, once role_of() has seen all. Throws InputError if it looks meant for one.
  void check_decoration(const std::string& written) const;

private:
  [[nodiscard]] const GlassArtwork::Icon* icon_named(const std::string& name) const;
  [[nodiscard]] DotAddress segment_of(int digit, const std::string& segment) const;

  const GlassArtwork& artwork_;
  const Description& part_;
  std::vector<std::string> icons_;
  std::vector<std::string> undrawn_icons_;
};

}  // namespace ccbsim
