#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "sim/scenario/sweep.hpp"
#include "sim/stress/judge.hpp"

namespace gossipsim::stress {

/// A resolved scenario with one algorithm, and what it builds.
struct Specimen {
  Node scenario;
  std::shared_ptr<const Experiment> experiment;  ///< Null if it is refused.
  std::string refusal;

  const Model& model() const { return *experiment->model; }
  const Graph& graph() const { return *model().graph; }
};

/// How the trials of one algorithm are judged. It follows from its run without faults.
struct Standard {
  double glance = kGlance;
  double own_glance = kGlance;  ///< For a trial on the user's own graph and problem.
  double own_long_run = kGlancesPerLongRun * kGlance;
  bool accepts_falling = true;
  double least_own_paces = 0;
};

enum class Care {
  kQuick,     ///< One glance.
  kPatient,   ///< Runs on while it is unclear, as long as the reserve lasts.
  kFull,      ///< The same, whatever the reserve.
  kThorough,  ///< Also confirms a failure, and follows a falling error for longer.
};

/// Builds and judges edited scenarios, for one worker.
class Lab {
 public:
  /// `own` is an experiment on the user's graph and problem, or null. `look` may throw.
  Lab(const Sweep& sweep, const OwnCode& code, const Standard& standard,
      std::shared_ptr<const Experiment> own, std::function<void()> look)
      : sweep_(sweep),
        code_(code),
        standard_(standard),
        own_(std::move(own)),
        look_(std::move(look)) {}

  const OwnCode& code() const { return code_; }
  const Standard& standard() const { return standard_; }
  const Catalog& catalog() const { return sweep_.catalog(); }

  Specimen prepare(const Node& scenario) const;
  Judgement judge(const Specimen& specimen, Care care, std::uint32_t replication = 0);
  bool holds(const Node& scenario, Care care) {
    return judge(prepare(scenario), care).verdict == Verdict::kHolds;
  }

  /// All work so far, in long runs on a small network.
  double spent() const { return spent_; }
  /// From now on, patient trials may take the work of so many long runs on a small network.
  void set_reserve(double long_runs) { reserve_ = long_runs; }

 private:
  void look();

  const Sweep& sweep_;
  const OwnCode& code_;
  Standard standard_;
  std::shared_ptr<const Experiment> own_;
  std::function<void()> look_;
  std::chrono::steady_clock::time_point next_look_;
  double reserve_ = 0;
  double spent_ = 0;
  std::map<std::string, std::pair<Care, Judgement>> known_;
};

}  // namespace gossipsim::stress
