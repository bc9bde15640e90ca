#pragma once

#include <stdexcept>

namespace ccbsim {

/// An input or a call that cannot be used. Bad bus traffic is never an exception: it is a Finding.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

}  // namespace ccbsim
