#pragma once

#include <functional>
#include <optional>
#include <string>

#include "sim/study/study.hpp"

namespace gossipsim {

/// The MPI ranks of one `run`. The first plans the study and writes the results. All of them,
/// the first too, take runs from it as they come free.
class Cluster {
 public:
  virtual ~Cluster() = default;

  virtual bool is_first() const = 0;

  /// On the first rank: tells the others the `plan`, and serves them from `source` while `own_work`
  /// runs, and until they are done.
  virtual void serve(RunSource& source, const std::string& plan,
                     const std::function<void()>& own_work) = 0;
  /// The same for the searches of a tuned study, which come first.
  virtual void serve(SearchSource& source, const std::string& plan,
                     const std::function<void()>& own_work) = 0;

  /// On the others: ends their part in any earlier work, and waits for the first rank's plan.
  /// Nothing if that was refused.
  virtual std::optional<std::string> await_plan() = 0;
  /// After that, where their work comes from.
  virtual RunSource& source() = 0;
  virtual SearchSource& searches() = 0;
};

}  // namespace gossipsim
