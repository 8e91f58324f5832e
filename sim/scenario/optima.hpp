#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "core/problems/problem.hpp"

namespace gossipsim {

/// The optima of one problem's epochs, as far as they are the same in every run. All threads share
/// it, and it keeps only so many.
class Optima {
 public:
  /// Who is left out, and the period.
  using Subject = std::pair<std::vector<AgentIndex>, std::uint64_t>;

  Optima(Optimum of_all, bool do_periods_repeat)
      : do_periods_repeat_(do_periods_repeat),
        of_all_(std::make_shared<const Optimum>(std::move(of_all))) {}

  /// With the costs of the first period.
  const Optimum& of_all() const { return *of_all_; }
  /// It solves the problem, unless that has been done.
  std::shared_ptr<const Optimum> of(const Subject& subject, const Problem& problem);

 private:
  bool do_periods_repeat_;
  std::shared_ptr<const Optimum> of_all_;
  std::mutex mutex_;
  std::map<Subject, std::shared_ptr<const Optimum>> known_;
  std::size_t bytes_ = 0;
};

}  // namespace gossipsim
