#include "sim/stress/search.hpp"

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <utility>

#include "core/support/stable_order.hpp"
#include "sim/scenario/changing_topologies.hpp"
#include "sim/stress/faults.hpp"
#include "sim/stress/history.hpp"
#include "sim/stress/small_networks.hpp"

namespace gossipsim::stress {
namespace {

constexpr double kLongRunsOfLadder = 5;
constexpr double kLongRunsOfDraws = 3;
constexpr int kBisections = 5;
constexpr std::size_t kMostConfirmations = 5;
constexpr std::size_t kMostFailures = 3;
constexpr std::uint32_t kRunsOfAControl = 5;
constexpr double kOwnShare = 0.25;
constexpr double kLeastOwnShare = 0.05;

// No method can converge there.
bool is_hopeless(const Specimen& specimen) {
  return specimen.experiment && delay_parts_graph(specimen.graph(), specimen.model().network);
}

class Searcher {
 public:
  Searcher(Lab& lab, const Specimen& ground, FaultKind kind)
      : lab_(lab),
        ground_(ground),
        kind_(kind),
        unit_(unit_of(ground.model())),
        rng_(ground.experiment->seed, static_cast<std::uint64_t>(kind), Purpose::kStress) {
    for (const FaultKind part : kFaultKinds) {
      if (kind == FaultKind::kMixed && part != kind &&
          at_size(part, ladder_of(part, unit_)[0]).experiment)
        mixable_.push_back(part);
    }
  }

  SearchResult finish(std::size_t draws, const JobProgress& report) {
    lab_.set_reserve(kLongRunsOfLadder);
    climb();
    if (result_.verdict == Verdict::kRefused) return std::move(result_);
    lab_.set_reserve(kLongRunsOfDraws);
    draw_networks(draws, report);
    conclude();
    return std::move(result_);
  }

 private:
  Specimen at_size(FaultKind kind, double size) const {
    try {
      return lab_.prepare(with_fault(ground_, kind, size, mixable_));
    } catch (const InputError& error) {
      return {.refusal = error.what()};
    }
  }

  // A second look at one size of the ladder replaces the first.
  Verdict note(Specimen specimen, bool is_drawn, double size, const Judgement& judgement) {
    std::vector<Trial>& trials = result_.trials;
    const auto place = static_cast<std::size_t>(
        (is_drawn ? trials.end() : std::ranges::find(trials, size, &Trial::size)) - trials.begin());
    trials.resize(std::max(trials.size(), place + 1));
    trials[place] = {is_drawn, (is_drawn ? specimen : ground_).graph().agents(), size, judgement};
    std::erase_if(suspects_, [place](const auto& suspect) { return suspect.first == place; });
    if (is_failure(judgement.verdict)) suspects_.emplace_back(place, std::move(specimen));
    return judgement.verdict;
  }

  Verdict try_size(double size, Care care) {
    Specimen specimen = at_size(kind_, size);
    const Judgement judgement = lab_.judge(specimen, care);
    return note(std::move(specimen), false, size, judgement);
  }

  void climb() {
    std::vector<double> held{harmless_size(kind_)};
    std::optional<double> doubted;
    Verdict last = Verdict::kHolds;
    for (const double size : ladder_of(kind_, unit_)) {
      if (ground_.graph().changes_in_time() && is_hopeless(at_size(kind_, size))) break;
      last = try_size(size, Care::kPatient);
      if (is_failure(last)) last = try_size(size, Care::kThorough);
      if (last == Verdict::kHolds) {
        held.push_back(size);
        doubted.reset();
      } else if (!doubted) {
        doubted = size;
      }
      if (last >= Verdict::kRefused) break;
    }
    if (!doubted) return;
    result_.verdict = is_failure(last) ? Verdict::kUnclear : last;
    if (last == Verdict::kRefused) result_.refusal = result_.trials.back().judgement.cause;
    if (last != Verdict::kRefused || held.size() > 1) result_.margin = held.back();
    if (is_failure(last)) result_.margin = margin_between(std::move(held), *doubted);
  }

  double margin_between(std::vector<double> held, double doubted) {
    // An error that was still falling may have been on its way to a smaller bias.
    const Care care = lab_.standard().accepts_falling ? Care::kThorough : Care::kPatient;
    for (; held.size() > 1 && try_size(held.back(), care) != Verdict::kHolds; held.pop_back())
      doubted = held.back();
    double margin = held.back();
    // Below the first size, a run may be over before the fault has struck.
    for (int turn = 0; turn < kBisections && held.size() > 1; ++turn) {
      const double size = size_between(kind_, margin, doubted);
      if (size == margin) break;
      (try_size(size, care) == Verdict::kHolds ? margin : doubted) = size;
    }
    return margin;
  }

  // One on which the method fails anyway says nothing about a fault.
  std::vector<Specimen> usable_small_networks(const Specimen& own) {
    std::vector<Specimen> usable;
    for (const Node& scenario : small_networks(own)) {
      Specimen small = lab_.prepare(scenario);
      if (lab_.judge(small, Care::kQuick).verdict == Verdict::kHolds)
        usable.push_back(std::move(small));
    }
    return usable;
  }

  void draw_networks(std::size_t draws, const JobProgress& report) {
    const Specimen own = lab_.prepare(without_fault(ground_.scenario, FaultKind::kDelay));
    const std::vector<Specimen> small = usable_small_networks(own);
    const Standard& standard = lab_.standard();
    // A costly scenario gets fewer.
    const double own_share =
        std::max(kLeastOwnShare, (small.empty() ? 1 : kOwnShare) *
                                     std::min(1.0, 2 * standard.glance / standard.own_glance));
    std::size_t own_draws = 0;
    for (std::size_t draw = 0; draw < draws; ++draw) {
      report(0.4 + 0.6 * static_cast<double>(draw) / static_cast<double>(draws));
      if (static_cast<double>(own_draws + 1) <= own_share * static_cast<double>(draw + 1)) {
        ++own_draws;
        try_a_draw(own, true);
      } else if (!small.empty()) {
        try_a_draw(small[(draw - own_draws) % small.size()], false);
      }
    }
  }

  void try_a_draw(const Specimen& ground, bool is_own) {
    DrawnFault drawn = with_drawn_fault(ground, kind_, mixable_, rng_);
    // The user's seed also draws their graph and data.
    if (!is_own) drawn.scenario.set("seed", Node::of_scalar(std::to_string(1 + rng_.below(1000))));
    Specimen specimen = lab_.prepare(drawn.scenario);
    if (is_hopeless(specimen)) return;
    if (specimen.experiment && rng_.chance(0.4)) specimen = with_an_end(std::move(specimen));
    if (!specimen.experiment) return;
    const Judgement judgement = lab_.judge(specimen, Care::kPatient);
    if (judgement.verdict == Verdict::kHolds || is_due_to_the_fault(specimen, judgement))
      note(std::move(specimen), true, drawn.size, judgement);
  }

  // The delay beside it may do harm on its own, though not in every run.
  bool is_due_to_the_fault(const Specimen& specimen, const Judgement& judgement) {
    const Specimen control = lab_.prepare(without_fault(specimen.scenario, kind_));
    if (!control.experiment) return false;
    const bool is_doubtful =
        is_failure(judgement.verdict) &&
        control.model().features().has_any(supported::kDelays + Feature::kLinkOverrides);
    for (std::uint32_t replication = 0; replication < (is_doubtful ? kRunsOfAControl : 1);
         ++replication) {
      if (lab_.judge(control, Care::kPatient, replication).verdict != Verdict::kHolds) return false;
    }
    return true;
  }

  Specimen with_an_end(Specimen specimen) {
    const bool of_delays = kind_ == FaultKind::kDelay;
    if (!of_delays && !specimen.model().features().has_any({Feature::kLoss, Feature::kFailures}))
      return specimen;
    const History history =
        history_of(specimen, lab_.code(), kInfinity, std::size_t{32} << rng_.below(4));
    return lab_.prepare(scripted(specimen, history, of_delays));
  }

  void conclude() {
    // Random faults still strike once agents are taken away, and so shrink further than a script.
    const auto promise = [this](const std::pair<std::size_t, Specimen>& suspect) {
      const Trial& trial = result_.trials[suspect.first];
      return std::tuple(-static_cast<int>(trial.judgement.verdict),
                        trial.judgement.error < kPlainBias * trial.judgement.scale, trial.agents,
                        suspect.second.scenario["network"].has("messages"));
    };
    std::vector<Failure>& failures = result_.failures;
    std::size_t confirmations = 0;
    for (const auto place : order_by(suspects_, promise)) {
      auto& [index, specimen] = suspects_[place];
      Judgement& judgement = result_.trials[index].judgement;
      const bool has_had_enough =
          ++confirmations > kMostConfirmations && result_.trials[index].is_drawn;
      if (!failures.empty() && (has_had_enough || judgement.verdict != result_.verdict ||
                                failures.size() == kMostFailures))
        break;
      if (has_had_enough) {
        result_.verdict = judgement.verdict = Verdict::kUnclear;
        continue;
      }
      judgement = lab_.judge(specimen, Care::kThorough);
      if (!is_failure(judgement.verdict) ||
          (!failures.empty() && judgement.verdict != result_.verdict))
        continue;
      result_.verdict = judgement.verdict;
      failures.push_back({std::move(specimen), judgement});
    }
    if (!failures.empty()) return;
    const auto count = [this](Verdict verdict) {
      return std::ranges::count_if(result_.trials, [verdict](const Trial& trial) {
        return trial.is_drawn && trial.judgement.verdict == verdict;
      });
    };
    if (3 * count(Verdict::kUnclear) > count(Verdict::kHolds)) result_.verdict = Verdict::kUnclear;
  }

  Lab& lab_;
  const Specimen& ground_;
  FaultKind kind_;
  double unit_;
  Rng rng_;
  std::vector<FaultKind> mixable_;
  std::vector<std::pair<std::size_t, Specimen>> suspects_;  // With their places among the trials.
  SearchResult result_;
};

}  // namespace

SearchResult search(Lab& lab, const Specimen& ground, FaultKind kind, std::size_t draws,
                    const JobProgress& report) {
  return Searcher(lab, ground, kind).finish(draws, report);
}

}  // namespace gossipsim::stress
