#pragma once

#include <stdexcept>

namespace gossipsim::api {

/// A mistake in what the user supplied. The message names the place and the cause.
class [[gnu::visibility("default")]] InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace gossipsim::api
