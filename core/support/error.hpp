#pragma once

#include <stdexcept>

namespace gossipsim {

/// A mistake in what the user supplied. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace gossipsim
