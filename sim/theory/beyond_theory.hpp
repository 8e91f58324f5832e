#pragma once

#include <stdexcept>

namespace gossipsim {

/// Its text goes on from "which needs".
class BeyondTheory : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace gossipsim
