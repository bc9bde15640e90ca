#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "ccbsim/part.h"

namespace ccbsim {

struct GlassArtwork;

/// A glass description: which dots make up 7- and 14-segment digits, and which are named icons.
class Glass {
public:
  /// `source` names the text in messages. Throws InputError.
  static Glass from_json(std::string_view json, const std::string& source, const Part& part);

  /// Internal: not part of the stable interface.
  explicit Glass(std::shared_ptr<const GlassArtwork> artwork) : artwork_(std::move(artwork)) {}
  /// Internal.
  [[nodiscard]] const GlassArtwork& artwork() const { return *artwork_; }

private:
  std::shared_ptr<const GlassArtwork> artwork_;
};

}  // namespace ccbsim
