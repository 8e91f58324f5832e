#pragma once

#include <stdexcept>

namespace gossipsim {

inline constexpr int kInterruptedStatus = 130;

class Interrupted : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// From now on, Ctrl-C or a request to terminate ends the program at once with status 130.
void watch_for_interruption();

/// While one lives, the first such signal only makes `poll` throw, so that work can be put away.
class DeferredInterruption {
 public:
  DeferredInterruption();
  DeferredInterruption(const DeferredInterruption&) = delete;
  DeferredInterruption& operator=(const DeferredInterruption&) = delete;
  ~DeferredInterruption();

  static void poll();
};

}  // namespace gossipsim
