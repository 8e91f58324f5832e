#include "sim/study/present_epoch.hpp"

#include <cstddef>
#include <utility>

#include <fmt/format.h>

namespace gossipsim {

PresentEpoch::PresentEpoch(const Experiment& experiment, const Process& process)
    : experiment_(experiment),
      process_(process),
      roster_(experiment.model->network.timeline, experiment.model->graph->agents()) {
  if (experiment.model->network.timeline.is_plain()) {
    take_problem(experiment.model->problem);
    return;
  }
  enter();
  first_minimizer_.assign(minimizer().begin(), minimizer().end());
}

bool PresentEpoch::follow() {
  const Epoch epoch = process_.epoch();
  const auto& turns = experiment_.model->network.timeline.turns;
  // The process may have paused among the turns of one instant.
  const double unfinished = epoch.turns < turns.size() ? turns[epoch.turns].time : kInfinity;
  if (roster_.next_time() >= unfinished && epoch.period == period_) return false;
  while (roster_.next_time() < unfinished) roster_.take_instant();
  period_ = epoch.period;
  enter();
  shift_ = 0;
  for (std::size_t j = 0; j < first_minimizer_.size(); ++j)
    shift_ += (minimizer()[j] - first_minimizer_[j]) * (minimizer()[j] - first_minimizer_[j]);
  return true;
}

const Objective& PresentEpoch::objective() const {
  return problem_ ? *problem_ : *experiment_.model->objective;
}

std::span<const double> PresentEpoch::minimizer() const {
  if (!experiment_.optimum) return {};
  return optimum_ ? optimum_->x : experiment_.optimum->x;
}

void PresentEpoch::take_problem(std::shared_ptr<const Problem> problem) {
  problem_ = problem ? problem->fresh_copy() : nullptr;
  if (!problem_) problem_ = std::move(problem);
}

void PresentEpoch::enter() {
  const Model& model = *experiment_.model;
  counted_ = roster_.counted();
  // Flipped labels are no matter here, since whoever has them does not count.
  const std::shared_ptr<const Problem> all = period_ > 0 ? process_.changed_costs() : model.problem;
  try {
    take_problem(counted_.size() < all->agents() ? all->among(counted_) : all);
    if (!experiment_.optimum || !model.network.timeline.has_several_epochs()) return;
    optimum_ = experiment_.optima->of({roster_.left_out(), period_}, *problem_);
  } catch (const InputError& error) {
    throw InputError(fmt::format("at time {:.6g}, the agents that count have no optimum: {}",
                                 process_.now(), error.what()));
  }
  const Optimum& usual = *experiment_.optimum;
  const bool is_doubtful =
      (usual.unique && !optimum_->unique) || (usual.warning.empty() && !optimum_->warning.empty());
  if (is_doubtful && !time_of_doubt_) time_of_doubt_ = process_.now();
}

}  // namespace gossipsim
