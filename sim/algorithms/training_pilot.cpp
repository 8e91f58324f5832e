#include "sim/algorithms/training_pilot.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/problems/neural.hpp"
#include "core/support/checkpoint.hpp"

namespace gossipsim {
namespace {

// Work is counted in rows times weights.
constexpr double kUsualWorkOfATraining = 2e9;
constexpr double kMostWorkOfATraining = 1e11;
constexpr int kMostDoublings = 16;

Steps lengthened(Steps steps, double doublings) {
  for (auto& [key, value] : steps) {
    if (key == "step" || key == "tau" || key == "mu") value *= std::exp2(doublings);
    if (key == "sigma") value /= std::exp2(doublings);
  }
  return steps;
}

// Of all agents; 0 if even a few would take too long.
std::uint64_t updates_of_a_training(const Model& model) {
  const Problem& problem = *model.problem;
  const auto agents = static_cast<double>(problem.agents());
  double work_of_a_round = 0;
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent) {
    const std::size_t rows = problem.rows(agent);
    work_of_a_round += static_cast<double>(problem.dimension()) *
                       static_cast<double>(std::min(
                           rows, model.options.sampling ? model.options.sampling->batch : rows));
  }
  const double most = model.has_black_box_costs ? 800 / agents : 200;
  const double rounds = std::max({std::min(kUsualWorkOfATraining / work_of_a_round, most), 10.0,
                                  4.0 * static_cast<double>(model.options.local_steps)});
  return rounds * work_of_a_round > kMostWorkOfATraining ? 0 : std::llround(rounds * agents);
}

// The sum over its later half, so that a step that swings does not win by luck.
double loss_of_training(Process& process, const Model& model, std::uint64_t updates) {
  constexpr std::size_t kModelsSeen = 4;
  constexpr std::size_t kRowsSeen = 256;
  constexpr std::uint64_t kEventsOfAnUpdate = 100;
  const std::shared_ptr<const Problem> fresh = model.problem->fresh_copy();
  const Problem& problem = fresh ? *fresh : *model.problem;
  const std::uint64_t links_each = 1 + model.graph->arcs() / model.graph->agents();
  std::vector<double> x(problem.dimension());
  double sum = 0;
  for (std::uint64_t quarters = 2; quarters <= 4; ++quarters) {
    checkpoint();
    const std::uint64_t limit = updates * quarters / 4;
    process.advance({.updates = limit, .dispatches = kEventsOfAnUpdate * links_each * limit});
    for (std::size_t seen = 0; seen < kModelsSeen; ++seen) {
      process.copy_estimates(seen * problem.agents() / kModelsSeen, x);
      sum += problem.score(false, x, some_rows(problem.all_rows(), kRowsSeen, seen)).loss;
    }
    if (!std::isfinite(sum)) return kInfinity;
  }
  return sum;
}

}  // namespace

Steps steps_for_training(const AlgorithmType& type, const Setup& guessed, const Steps& guess) {
  constexpr int kSetbacks = 2;
  Model model = guessed.model();
  if (type.in_rounds) model.network = {.clocks = {Clocks::Kind::kPeriodic}};
  model.network.timeline = {};
  const std::uint64_t updates = updates_of_a_training(model);
  if (updates == 0 || lengthened(guess, 1) == guess) return guess;
  const auto loss_at = [&](int doublings) {
    return loss_of_training(
        *start_flight(type, model, guessed.settings(), lengthened(guess, doublings)), model,
        updates);
  };
  int best = 0;
  double least = loss_at(0);
  for (const int way : {1, -1}) {
    for (int doublings = way; way * doublings <= kMostDoublings; doublings += way) {
      if (const double loss = loss_at(doublings); loss < least) {
        least = loss;
        best = doublings;
      }
      if (way * (doublings - best) >= kSetbacks && (least < kInfinity || way > 0)) break;
    }
    if (best > 0) break;
  }
  return lengthened(guess, best - 1);
}

}  // namespace gossipsim
