#pragma once
// Runs a method until it is plain whether it converges.

#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <string>

#include "sim/scenario/experiment.hpp"
#include "sim/stress/verdict.hpp"

namespace gossipsim::stress {

/// What a front knows of the methods and costs that its user has written.
struct OwnCode {
  /// How many times as long as the engine's own they take over an event.
  double slowness = 1;
  /// An exception of theirs as text. Nothing for one that is to end all work.
  std::function<std::optional<std::string>(const std::exception_ptr&)> describe = message_of;

  static std::optional<std::string> message_of(const std::exception_ptr& error);
};

/// Work is counted in events of a built-in method on scalars, so no verdict depends on the machine.
inline constexpr double kGlance = 400'000;
/// A run that a glance does not settle may go on for so many.
inline constexpr double kGlancesPerLongRun = 16;

struct Effort {
  double glance = kGlance;  ///< After this, an error that keeps falling is enough, if that may be.
  double most = kGlancesPerLongRun * kGlance;
  bool accepts_falling = true;
  double least_fall = 10;  ///< The factor by which such an error must have fallen.
  /// No stall or bias is declared before so many of the network's paces.
  double least_paces = 0;
  /// A failure counts only if it is still there after 16 times as long.
  bool is_thorough = false;
  std::uint32_t replication = 0;
};

struct Judgement {
  Verdict verdict = Verdict::kUnclear;
  bool is_falling = false;  ///< It holds, but has not reached the optimum.
  double time = 0;          ///< At which it reached the optimum, or else was judged.
  double first_error = 0;
  double scale = 0;  ///< The greatest error at the start or soon after.
  double error = 0;
  std::uint64_t lost = 0;
  double work = 0;
  std::string cause;  ///< Of a refusal, an exception or a stall.
};

/// The time in which news crosses the slowest link and comes back.
double pace_of(const Model& model);
/// The work of about one pace.
double work_per_pace(const Experiment& experiment, const OwnCode& code);

/// Text for an exception that is being handled, if it is a finding about the first algorithm.
/// Otherwise it is thrown on.
std::string finding_of_exception(const Experiment& experiment, const OwnCode& code);

/// Of the first algorithm, whatever `stop` says. Needs the optimum. `look` is
/// called now and then, and may throw.
Judgement judge(const Experiment& experiment, const Effort& effort, const OwnCode& code,
                const std::function<void()>& look);

}  // namespace gossipsim::stress
