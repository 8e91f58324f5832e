#pragma once

#include <functional>

#include "sim/study/run_source.hpp"

namespace gossipsim {

/// The MPI ranks of one `run`. The first plans the study and writes the results. All of them,
/// the first too, take runs from it as they come free.
class Cluster {
 public:
  virtual ~Cluster() = default;

  virtual bool is_first() const = 0;

  /// On the first rank: serves the others from `source` while `own_work` runs, and until they are
  /// done.
  virtual void serve(RunSource& source, Behavior behavior,
                     const std::function<void()>& own_work) = 0;

  /// On the others: waits for the first rank's plan. Null if that was refused.
  virtual RunSource* await_source() = 0;
  /// Then: that of the first rank's study, which may be an older one that it resumes.
  virtual Behavior behavior() const = 0;
};

}  // namespace gossipsim
