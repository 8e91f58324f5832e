#include "sim/stress/inquiry.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "sim/stress/faults.hpp"

namespace gossipsim::stress {
namespace {

constexpr double kPacesOfControl = 20'000;
constexpr double kMostWorkOfControl = 1e8;
// A fault may make a method this much slower, beyond the slower pace, before a glance is over.
constexpr double kSlack = 8;
constexpr double kShareOfSearch = 0.7;
constexpr const char* kAdvice = "More patience may settle that.";

void add_case(Finding& finding, Lab& lab, const std::vector<Failure>& failures,
              const Options& options) {
  const SmallestFailure smallest = shrink(lab, failures, finding.fault);
  finding.verdict = smallest.judgement.verdict;
  if (finding.verdict == Verdict::kRaises) finding.traceback = smallest.judgement.cause;
  finding.files = case_files(lab, smallest, finding.fault, options.web);
}

std::string control_in_words(const Judgement& judgement) {
  if (judgement.verdict != Verdict::kHolds) {
    return fmt::format(
        "By time {:.3g} the error was {:.3g}, from {:.3g} at the start, and too slow to tell where "
        "it goes. {}",
        judgement.time, judgement.error, judgement.first_error, kAdvice);
  }
  if (!judgement.is_falling)
    return fmt::format("It reaches the optimum by time {:.3g}.", judgement.time);
  return fmt::format(
      "The error keeps falling, to {:.3g} by time {:.3g}. No more is asked under a fault, so a "
      "smaller bias may go unseen.",
      judgement.error, judgement.time);
}

std::string search_in_words(const SearchResult& result) {
  if (result.verdict == Verdict::kRefused)
    return result.refusal.substr(0, result.refusal.find("; these can run here"));
  const auto unclear = std::ranges::count_if(result.trials, [](const Trial& trial) {
    return trial.judgement.verdict == Verdict::kUnclear;
  });
  if (unclear == 0) return "It held in every trial.";
  return fmt::format("No failure was found, but {} of the trials {} too slow to tell. {}", unclear,
                     unclear == 1 ? "was" : "were", kAdvice);
}

}  // namespace

Finding without_faults(const Subject& subject, const Options& options, const JobProgress& report) {
  const Specimen& ground = subject.faultless;
  const Experiment& experiment = *ground.experiment;
  const auto look = [&report] { report(0); };
  const double long_run =
      options.patience * std::clamp(kPacesOfControl * work_per_pace(experiment, options.code),
                                    kGlancesPerLongRun * kGlance, kMostWorkOfControl);
  // All else depends on this run.
  const double most =
      std::max(2 * long_run, options.patience * kSlack * kGlancesPerLongRun * kGlance);
  const Judgement control =
      judge(experiment, {.glance = long_run, .most = most, .least_fall = 100, .is_thorough = true},
            options.code, look);
  Finding finding{experiment.algorithms[0].label, FaultKind::kNone, control.verdict};
  finding.add({false, ground.graph().agents(), 0, control});
  finding.files.story = control_in_words(control);

  const bool has_arrived = control.verdict == Verdict::kHolds && !control.is_falling;
  const double glance = options.patience * kGlance;
  const double own_glance =
      std::max(glance, has_arrived ? std::min(options.patience * kSlack * control.work, long_run)
                                   : long_run / kGlancesPerLongRun);
  finding.standard = {glance, own_glance, std::min(kGlancesPerLongRun * own_glance, most),
                      !has_arrived,
                      has_arrived ? kSlack * control.time / pace_of(ground.model()) : 0};
  Lab lab(subject.sweep, options.code, finding.standard, ground.experiment, look);
  if (is_failure(control.verdict)) add_case(finding, lab, {{ground, control}}, options);
  finding.holds_with_own_delay = control.verdict == Verdict::kHolds &&
                                 subject.with_own_delay.is_map() &&
                                 lab.holds(subject.with_own_delay, Care::kFull);
  return finding;
}

Finding under_fault(const Subject& subject, FaultKind kind, const Finding& control,
                    const Options& options, const JobProgress& report) {
  double done = 0;
  Lab lab(subject.sweep, options.code, control.standard, subject.faultless.experiment,
          [&] { report(done); });
  const bool keeps_delay =
      control.holds_with_own_delay && kind != FaultKind::kDelay && kind != FaultKind::kMixed;
  const SearchResult result =
      search(lab, keeps_delay ? lab.prepare(subject.with_own_delay) : subject.faultless, kind,
             options.draws, [&](double share) { report(done = kShareOfSearch * share); });
  Finding finding{control.algorithm, kind, result.verdict, result.margin};
  for (const Trial& trial : result.trials) finding.add(trial);
  finding.files.story = search_in_words(result);
  if (!result.failures.empty()) add_case(finding, lab, result.failures, options);
  return finding;
}

}  // namespace gossipsim::stress
