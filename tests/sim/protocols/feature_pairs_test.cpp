// Every pair of features with every method: it is refused, or every shortcut gives the results of
// the general loop.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "sim/theory/expected_error.hpp"
#include "tests/sim/protocols/feature_examples.hpp"
#include "tests/sim/protocols/pauses.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/statistics.hpp"

namespace gossipsim::testing {
namespace {

// No list can name it.
constexpr Features kUnheardOf = Feature::kCount;

// As if the model had those features too, which only keeps it from shortcuts.
Launcher launcher_claiming(const Algorithm& algorithm, Features more) {
  Node settings = algorithm.settings;
  Remarks remarks;
  Setup setup(*algorithm.model, settings, remarks);
  setup.features = setup.features + more;
  return algorithm.kind->configure(setup);
}

bool exclude_each_other(Features pair) {
  using enum Feature;
  const Features other_clocks = supported::kAnyActivation - supported::kSelections - kCommonPeriod;
  return (other_clocks + kCommonPeriod).covers(pair) || (other_clocks + kShortDelay).covers(pair) ||
         std::ranges::any_of(std::vector<Features>{supported::kSelections,
                                                   {kChangesInTime, kChangesByRound},
                                                   {kChangesInTime, kOnePeer},
                                                   {kOneWayLinks, kOnePeer},
                                                   {kKinks, kNeural},
                                                   {kNeural, kL1},
                                                   {kNeural, kBounds},
                                                   {kKinks, kL1},
                                                   {kKinks, kBounds},
                                                   {kKinks, kStart},
                                                   {kShortDelay, kDelay},
                                                   {kShortDelay, kLinkOverrides}},
                             [pair](Features group) { return group.covers(pair); });
}

// Returns the general loop's facts at the last pause.
std::vector<double> check_loops(const Experiment& experiment, Features more, Features general,
                                std::set<Loop>& seen) {
  const Algorithm& algorithm = experiment.algorithms[0];
  const auto defining = launcher_claiming(algorithm, more + general)({1}, nullptr);
  REQUIRE(defining->loop() == Loop::kGeneral);
  std::vector<std::unique_ptr<Process>> shortcuts;
  for (const Features claimed : {more, more + Feature::kLoss}) {  // Loss keeps a run from Lockstep.
    auto process = launcher_claiming(algorithm, claimed)({1}, nullptr);
    const Loop loop = process->loop();
    seen.insert(loop);
    if (loop != Loop::kGeneral) shortcuts.push_back(std::move(process));
    if (loop != Loop::kLockstep) break;
  }
  Rng rng(algorithm.label.size(), 0, Purpose::kData);
  for (int pause = 0; pause < 12; ++pause) {
    Limits limits = draw_limits(*defining, 1, rng);
    // The other limits end the fast loop.
    if (pause < 9) limits = {limits.time, limits.updates, limits.messages, limits.dispatches};
    const Pause reason = defining->advance(limits);
    for (const auto& shortcut : shortcuts) {
      if (shortcut->advance(limits) != reason ||
          all_about(experiment, *shortcut) != all_about(experiment, *defining))
        FAIL("loop " << static_cast<int>(shortcut->loop()) << " differs at pause " << pause);
    }
  }
  return all_about(experiment, *defining);
}

void check_shortcuts(const Experiment& experiment, std::set<Loop>& seen) {
  const Algorithm& algorithm = experiment.algorithms[0];
  const auto on_vectors = check_loops(experiment, Feature::kVectors, kUnheardOf, seen);
  if (!supported::kScalars.covers(algorithm.features)) return;
  const auto on_doubles = check_loops(experiment, {}, Feature::kCompute, seen);
  // A prox divides a double, but multiplies a vector by the inverse.
  const double rounding = algorithm.kind->solves_prox ? 1e-13 : 0;
  CHECK(std::ranges::equal(on_doubles, on_vectors, [rounding](double one, double other) {
    return std::abs(one - other) <= rounding;
  }));
}

// Returns whether the theory takes it.
bool check_theory(const Experiment& experiment) {
  const Algorithm& algorithm = experiment.algorithms[0];
  std::optional<ExactTheory> theory;
  try {
    theory.emplace(experiment, algorithm);
  } catch (const BeyondTheory& unmet) {
    CHECK(!std::string(unmet.what()).empty());
    CHECK((!algorithm.linear.make || !theory_supports(algorithm).covers(algorithm.features)));
    return false;
  }
  const Launcher launch = launcher_claiming(algorithm, kUnheardOf);
  std::vector<double> errors;
  for (std::uint64_t replication = 0; replication < 200; ++replication) {
    const auto process = launch({1, replication}, nullptr);
    process->advance({.time = 3});
    errors.push_back(Meter(experiment, *process).error());
  }
  CHECK(z_score(errors, theory->at({3}).errors[0]) < 5);
  return true;
}

TEST_CASE("every pair of features is refused with a cause, or the same on every shortcut",
          "[slow]") {
  const FeatureTable table = all_features();
  std::set<Loop> loops_seen;
  int theories = 0;
  for (std::size_t i = 0; i < table.size(); ++i) {
    REQUIRE(table[i].feature == static_cast<Feature>(i));
    for (std::size_t j = i; j < table.size(); ++j) {
      const Features pair{table[i].feature, table[j].feature};
      if (i != j && exclude_each_other(pair)) continue;
      CAPTURE(table[i].name, table[j].name);
      const bool has_rounds = pair.has_any({Feature::kChangesByRound, Feature::kOnePeer});
      const char* const tolerant = has_rounds ? "own-rounds" : "own-gossip";
      // No method takes both of these, so no model can be had to look at.
      const bool is_runnable = !has_rounds || !pair.has_any({Feature::kReset, Feature::kMembers});
      const Features present =
          is_runnable ? experiment_with(method_named(tolerant), pair).algorithms[0].features : pair;
      REQUIRE(present.covers(pair));

      for (const AlgorithmType& type : catalog_with_own_methods().algorithms()) {
        CAPTURE(type.declaration.name);
        std::optional<Experiment> experiment;
        try {
          experiment = experiment_with(type, pair);
        } catch (const InputError& error) {
          const std::string cause = error.what();
          CAPTURE(cause);
          CHECK((!type.supports.covers(present) || type.on_one_machine));
          CHECK((cause.find("these can run here") != std::string::npos ||
                 (cause.find("unknown key") != std::string::npos &&
                  !type.supports.covers(pair - (pair - supported::kAnyOption)))));
          continue;
        }
        REQUIRE(type.supports.covers(present));
        if (type.on_one_machine) {
          REQUIRE(experiment->algorithms[0].launch({1}, nullptr)->advance({.updates = 3}) ==
                  Pause::kCount);
          continue;
        }
        check_shortcuts(*experiment, loops_seen);
        theories += check_theory(*experiment) ? 1 : 0;
      }
    }
  }
  CHECK(loops_seen.size() == 3);
  CHECK(theories > 200);
}

TEST_CASE("a feature that a shortcut was never told of makes it fall back") {
  const auto [name, features, loop] = GENERATE(table<std::string, Features, Loop>(
      {{"async-admm", Features(), Loop::kFast},
       {"pg-extra", Features(Feature::kCommonPeriod), Loop::kLockstep},
       {"own-rounds", Features(Feature::kCommonPeriod), Loop::kLockstep}}));
  const Experiment experiment = experiment_with(method_named(name), features);
  CHECK(experiment.algorithms[0].launch({}, nullptr)->loop() == loop);
  CHECK(launcher_claiming(experiment.algorithms[0], kUnheardOf)({}, nullptr)->loop() ==
        Loop::kGeneral);
}

TEST_CASE("such a feature also keeps a run from plain doubles, and from the theory") {
  const Experiment experiment = experiment_with(method_named("async-admm"), {});
  Algorithm algorithm = experiment.algorithms[0];
  // Only a message of vectors has storage outside its envelope.
  CHECK(launcher_claiming(algorithm, kUnheardOf)({}, nullptr)->message_bytes() >
        algorithm.launch({}, nullptr)->message_bytes());
  CHECK_NOTHROW(ExactTheory(experiment, algorithm));
  algorithm.features = algorithm.features + kUnheardOf;
  CHECK_THROWS_AS(ExactTheory(experiment, algorithm), BeyondTheory);
}

}  // namespace
}  // namespace gossipsim::testing
