#include "sim/study/experiments.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace gossipsim {
namespace {

constexpr double kMostKeptBytes = 256e6;

double footprint(const Model& model, bool shares_task) {
  const auto size = static_cast<double>(model.graph->agents() + model.graph->arcs());
  if (shares_task) return 8 * size;
  const auto entries =
      model.data ? model.data->nonzeros() : model.graph->agents() * model.objective->dimension();
  return 24 * (size + static_cast<double>(entries));
}

}  // namespace

std::shared_ptr<const Experiment> Experiments::inspect(std::uint32_t point, const Node& scenario) {
  auto experiment = std::make_shared<const Experiment>(
      build_experiment(scenario, sweep_.catalog(), 0, last_inspected_.get()));
  const bool shares_task =
      last_inspected_ && last_inspected_->model->objective == experiment->model->objective;
  if (point > 0) kept_bytes_ += footprint(*experiment->model, shares_task);
  if (kept_bytes_ <= kMostKeptBytes) kept_[point] = experiment;
  last_inspected_ = point + 1 < sweep_.points() ? experiment : nullptr;
  return experiment;
}

Experiments::Drawn Experiments::for_run(const RunId& id) {
  const auto first = get(id.point, 0);
  if (!first->resample || id.replication == 0) return {first};
  Drawn drawn;
  try {
    drawn.experiment = sweep_.at_point(id.point, [&] { return get(id.point, id.replication); });
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "{}. This is in replication {}, which resample draws anew. The finished runs are kept, and "
        "merge --partial writes them out",
        error.what(), id.replication));
  }
  for (const std::string& warning : drawn.experiment->remarks.warnings) {
    if (std::ranges::count(first->remarks.warnings, warning) == 0)
      drawn.new_warnings.push_back(fmt::format("in replication {}: {}", id.replication, warning));
  }
  return drawn;
}

std::shared_ptr<const Experiment> Experiments::get(std::uint32_t point, std::uint32_t draw) {
  std::shared_ptr<Slot> slot;
  {
    const std::lock_guard lock(mutex_);
    const auto found = std::ranges::find_if(
        recent_, [&](const auto& one) { return one->point == point && one->draw == draw; });
    if (found != recent_.end()) {
      slot = *found;
      recent_.erase(found);
    } else {
      slot = std::make_shared<Slot>();
      slot->point = point;
      slot->draw = draw;
      if (auto kept = draw == 0 ? kept_.extract(point) : decltype(kept_)::node_type())
        slot->experiment = kept.mapped();
    }
    // Runs come in order, so three cover a point, its current draw, and a straggler's.
    recent_.push_back(slot);
    if (recent_.size() > 3) recent_.pop_front();
  }
  const std::lock_guard lock(slot->building);
  if (!slot->experiment) {
    slot->experiment = std::make_shared<const Experiment>(
        build_experiment(sweep_.scenario(point), sweep_.catalog(), draw));
  }
  return slot->experiment;
}

}  // namespace gossipsim
