#include "sim/stress/shrink.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sim/replay/node_lists.hpp"
#include "sim/settings/yaml_writer.hpp"
#include "sim/stress/faults.hpp"
#include "sim/stress/history.hpp"
#include "sim/stress/simpler.hpp"

namespace gossipsim::stress {
namespace {

constexpr double kLongRunsOfShrinking = 4;
// Beyond it, a failure is left as it is.
constexpr double kMostLongRuns = 12;
constexpr std::size_t kMostAttempts = 400;
// More of them explain less than the law that they came from.
constexpr std::size_t kFewFaults = 8;
constexpr std::size_t kFewWakeups = 32;

std::size_t size_of(const Failure& failure) {
  return failure.specimen.graph().agents() + count_of_faults(failure.specimen.scenario);
}

class Shrinker {
 public:
  Shrinker(Lab& lab, const Failure& failure, FaultKind kind, Care care, bool keeps_verdict)
      : lab_(lab), kind_(kind), care_(care), keeps_verdict_(keeps_verdict), best_{failure} {
    lab_.set_reserve(kLongRunsOfShrinking);
    tried_.insert(to_inline_yaml(scenario()));
  }

  Failure shrunk() {
    take_first(with_earlier_faults(best_.specimen));
    if (!take_first(with_one_fateful_message(best_.specimen, kind_)))
      take_first(transplanted(best_.specimen));
    simplify();
    script_the_faults();
    do {
      thin_out_faults();
    } while (simplify() || take_first(with_earlier_faults(best_.specimen)));
    while (take_first(with_shorter_outages(best_.specimen)) ||
           take_first(with_rounder_numbers(scenario()))) {
    }
    return best_;
  }

 private:
  const Node& scenario() const { return best_.specimen.scenario; }

  bool is_as_plain(const Judgement& judgement) const {
    const Judgement& best = best_.judgement;
    return judgement.verdict > Verdict::kStalls ||
           judgement.error * best.scale >=
               judgement.scale * std::min(kPlainBias * best.scale, best.error / 2);
  }

  bool take(Node candidate) {
    if (tried_.size() > kMostAttempts || lab_.spent() > most_spent_) return false;
    drop_leftovers(candidate);
    Specimen specimen = lab_.prepare(candidate);
    if (!tried_.insert(to_inline_yaml(specimen.scenario)).second) return false;
    const Judgement judgement = lab_.judge(specimen, care_);
    const bool fails = keeps_verdict_ ? judgement.verdict == best_.judgement.verdict
                                      : is_failure(judgement.verdict);
    if (!fails || !is_as_plain(judgement)) return false;
    if (kind_ != FaultKind::kNone &&
        !lab_.holds(without_fault(specimen.scenario, kind_), Care::kPatient))
      return false;
    best_ = {std::move(specimen), judgement};
    return true;
  }

  bool take_first(const std::vector<Node>& candidates) {
    return std::ranges::any_of(candidates,
                               [this](const Node& candidate) { return take(candidate); });
  }

  bool simplify() {
    bool has_changed = false;
    while (take_first(with_plainer_settings(best_.specimen)) ||
           take_first(with_smaller_graphs(best_.specimen)))
      has_changed = true;
    return has_changed;
  }

  std::optional<Failure> as_a_script(const Failure& by_chance, bool with_delays) {
    for (const std::size_t messages : {8, 64, 512}) {
      best_ = by_chance;
      const History history =
          history_of(by_chance.specimen, lab_.code(), by_chance.judgement.time, messages);
      if (!take(scripted(by_chance.specimen, history, with_delays))) continue;
      thin_out_faults();
      if (scripted_faults(scenario()).size() <= kFewFaults) return best_;
    }
    return std::nullopt;
  }

  void script_the_faults() {
    const Failure by_chance = best_;
    const std::optional<Failure> wholly = as_a_script(by_chance, true);
    const std::optional<Failure> but_for_delay = as_a_script(by_chance, false);
    best_ = wholly.value_or(by_chance);
    if (but_for_delay && (!wholly || size_of(*but_for_delay) < size_of(*wholly)))
      best_ = *but_for_delay;
  }

  // Takes away ever shorter stretches, the last first: an early fault does the most harm.
  void thin_out_faults() {
    std::vector<ScriptedFault> faults = scripted_faults(scenario());
    for (std::size_t length = (faults.size() + 1) / 2; length > 0;
         length = std::min(length / 2, (faults.size() + 1) / 2)) {
      // So many are needed that the rest would not be few.
      if (faults.size() > 4 * kFewFaults * length) return;
      for (std::size_t end = faults.size(); end > 0;
           end = std::min(end - std::min(end, length), faults.size())) {
        if (take(without(scenario(), std::span(faults).first(end).last(std::min(end, length)))))
          faults = scripted_faults(scenario());
      }
    }
  }

  Lab& lab_;
  FaultKind kind_;
  Care care_;
  bool keeps_verdict_;
  Failure best_;
  double most_spent_ =
      lab_.spent() + kMostLongRuns * lab_.standard().own_glance / lab_.standard().glance;
  std::set<std::string> tried_;
};

// Here any failure counts, since none may be left once a fault is taken away.
SmallestFailure with_no_needless_fault(Lab& lab, Failure failure, FaultKind kind) {
  SmallestFailure smallest{std::move(failure)};
  const std::vector<Node> lesser = with_a_fault_less(smallest.specimen.scenario);
  if (kind == FaultKind::kNone || lesser.size() > 4 * kFewFaults) return smallest;
  smallest.needs_each_fault = smallest.reaches_optimum = true;
  for (const Node& scenario : lesser) {
    Specimen specimen = lab.prepare(scenario);
    const Judgement judgement = lab.judge(specimen, Care::kThorough);
    if (is_failure(judgement.verdict) &&
        lab.holds(without_fault(specimen.scenario, kind), Care::kFull))
      return with_no_needless_fault(lab, {std::move(specimen), judgement}, kind);
    smallest.needs_each_fault &= judgement.verdict == Verdict::kHolds;
    smallest.reaches_optimum &= smallest.needs_each_fault && !judgement.is_falling;
    smallest.time_to_hold = std::max(smallest.time_to_hold, judgement.time);
  }
  return smallest;
}

// A script ends, so it must bring the run to the same end, and each lesser run to the optimum.
std::optional<Specimen> with_wakeups(Lab& lab, const SmallestFailure& failure,
                                     std::vector<Node> rows) {
  Node scenario = failure.specimen.scenario;
  scenario.set("clocks", typed_node("script")).set("wakeups", list_node(std::move(rows)));
  Specimen specimen = lab.prepare(scenario);
  const Judgement judgement = lab.judge(specimen, Care::kQuick);
  const Judgement& wanted = failure.judgement;
  const bool ends_alike = wanted.verdict == Verdict::kRaises
                              ? judgement.cause == wanted.cause
                              : std::abs(judgement.error - wanted.error) <= 1e-6 * wanted.error;
  // A script would hide that one agent is slow.
  if (!ends_alike ||
      count_of_faults(specimen.scenario) != count_of_faults(failure.specimen.scenario) ||
      !std::ranges::all_of(with_a_fault_less(specimen.scenario),
                           [&lab](const Node& lesser) { return lab.holds(lesser, Care::kQuick); }))
    return std::nullopt;
  return specimen;
}

void script_the_wakeups(Lab& lab, SmallestFailure& failure) {
  const Specimen by_chance = failure.specimen;
  const Verdict verdict = failure.judgement.verdict;
  if (!failure.needs_each_fault || (verdict != Verdict::kBiased && verdict != Verdict::kRaises) ||
      by_chance.model().features().has_any({Feature::kLoss, Feature::kFailures}))
    return;
  std::vector<Node> rows;
  for (const TraceEvent& wakeup :
       history_of(by_chance, lab.code(), failure.judgement.time, 16 * kFewWakeups).wakeups) {
    if (rows.size() == kFewWakeups) break;
    Node& row = rows.emplace_back(list_node(
        {Node::of_number(wakeup.time), Node::of_text(by_chance.graph().id(wakeup.agent))}));
    if (by_chance.experiment->algorithms[0].turns_to_one_neighbor && wakeup.peer != kNoAgent)
      row.items.push_back(Node::of_text(by_chance.graph().id(wakeup.peer)));
  }
  const auto take = [&](const std::vector<Node>& candidate) {
    std::optional<Specimen> specimen = with_wakeups(lab, failure, candidate);
    if (specimen) failure.specimen = std::move(*specimen);
    if (specimen) rows = candidate;
    return specimen.has_value();
  };
  if (!take(std::vector(rows))) return;
  for (std::size_t place = rows.size(); place-- > 0;) {
    std::vector<Node> fewer = rows;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(place));
    take(fewer);
  }
  // The times 1, 2, 3 and so on are best, and else those with the fewest digits.
  for (int digits = 0; digits <= 6; ++digits) {
    std::vector<Node> rounder = rows;
    double count = 0;
    for (Node& row : rounder)
      row.items[0] = Node::of_number(digits == 0 ? ++count : tidy(row.items[0].number(), digits));
    if (take(rounder)) break;
  }
  Node unseeded = failure.specimen.scenario;
  unseeded.erase("seed");
  if (auto plain = with_wakeups(lab, {{{unseeded}, failure.judgement}}, rows))
    failure.specimen = std::move(*plain);
}

Failure confirmed_smallest(Lab& lab, const Failure& failure, FaultKind kind,
                           bool keeps_verdict = true) {
  Failure small = Shrinker(lab, failure, kind, Care::kPatient, keeps_verdict).shrunk();
  const Judgement confirmed = lab.judge(small.specimen, Care::kThorough);
  if (confirmed.verdict != small.judgement.verdict)
    return Shrinker(lab, failure, kind, Care::kThorough, keeps_verdict).shrunk();
  // That run has gone on until it blew up.
  if (confirmed.verdict == Verdict::kDiverges) small.judgement = confirmed;
  return small;
}

}  // namespace

SmallestFailure shrink(Lab& lab, const std::vector<Failure>& failures, FaultKind kind) {
  constexpr std::size_t kTwoAgentsAndAFault = 3;
  const auto has_time = [&lab, until = lab.spent() + kMostLongRuns] { return lab.spent() < until; };
  Failure small = confirmed_smallest(lab, failures[0], kind);
  for (std::size_t i = 1; i < failures.size() && size_of(small) > kTwoAgentsAndAFault && has_time();
       ++i) {
    Failure other = confirmed_smallest(lab, failures[i], kind);
    if (size_of(other) < size_of(small)) small = std::move(other);
  }
  // A milder failure may be far easier to understand. But an exception is always worth showing.
  if (kind != FaultKind::kNone && small.judgement.verdict != Verdict::kRaises &&
      size_of(small) > kTwoAgentsAndAFault + 1 && has_time()) {
    Failure other = confirmed_smallest(lab, small, kind, false);
    if (size_of(other) + 1 < size_of(small)) small = std::move(other);
  }
  SmallestFailure smallest = with_no_needless_fault(lab, std::move(small), kind);
  script_the_wakeups(lab, smallest);
  return smallest;
}

}  // namespace gossipsim::stress
