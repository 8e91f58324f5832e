#pragma once
// Lets a front look up from a long computation, to show progress or to give it up.

#include <functional>

namespace gossipsim {

/// While one lives, `checkpoint` on its thread calls `look`, which may throw to end the work.
class CheckpointScope {
 public:
  explicit CheckpointScope(std::function<void()> look);
  CheckpointScope(const CheckpointScope&) = delete;
  CheckpointScope& operator=(const CheckpointScope&) = delete;
  ~CheckpointScope();

 private:
  std::function<void()> look_;
  const std::function<void()>* outer_;
};

/// For loops that can take seconds. Without a scope it does nothing.
void checkpoint();

}  // namespace gossipsim
