#include "sim/study/experiments.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/costs/row_loss.hpp"
#include "sim/results/alike_warnings.hpp"
#include "sim/study/trials.hpp"

namespace gossipsim {
namespace {

constexpr double kMostKeptBytes = 256e6;
constexpr std::size_t kMostOptimaEntries = 16'000'000;

// Roughly, for its graph and problem. A point that shares them adds only its network.
double bytes_to_keep(const Model& model, bool shares_task) {
  const auto size = static_cast<double>(model.graph->agents() + model.graph->arcs());
  if (shares_task) return 8 * size;
  const auto entries =
      model.data ? model.data->nonzeros() : model.graph->agents() * model.objective->dimension();
  const double copies = model.data ? RowLoss::copy_bytes(*model.data) : 0;
  return 24 * (size + static_cast<double>(entries)) + copies;
}

}  // namespace

std::shared_ptr<const Experiment> Experiments::inspect(std::uint32_t point, const Node& scenario) {
  auto experiment = std::make_shared<const Experiment>(build_experiment(
      scenario, sweep_.catalog(), 0, {last_inspected_.get(), nullptr, saved_at(point)}));
  const bool shares_task =
      last_inspected_ && last_inspected_->model->objective == experiment->model->objective;
  if (point > 0) kept_bytes_ += bytes_to_keep(*experiment->model, shares_task);
  if (kept_bytes_ <= kMostKeptBytes) {
    kept_[point] = experiment;
  } else if (experiment->optimum && optima_entries_ <= kMostOptimaEntries) {
    optima_entries_ += optima_.emplace(point, experiment->optima->of_all()).first->second.x.size();
  }
  for (const Algorithm& algorithm : experiment->algorithms)
    awaits_choices_ |= algorithm.search.has_value();
  last_inspected_ = point + 1 < sweep_.points() ? experiment : nullptr;
  return experiment;
}

Experiments::Drawn Experiments::for_run(const RunId& id) {
  const auto first = get(id.point, 0);
  if (!first->resample || id.replication == 0) return {first};
  Drawn drawn;
  try {
    drawn.experiment =
        sweep_.at_point(id.point, [&] { return get(id.point, id.replication, first.get()); });
  } catch (const InputError& error) {
    if (id.replication >= kFirstTrialReplication)
      throw InputError(
          fmt::format("{}. This is in a trial, which resample draws anew", error.what()));
    throw InputError(fmt::format(
        "{}. This is in replication {}, which resample draws anew. The finished runs are kept, and "
        "merge --partial writes them out",
        error.what(), id.replication));
  }
  for (const std::string& warning : drawn.experiment->remarks.warnings) {
    if (std::ranges::count(first->remarks.warnings, gist_of(warning), gist_of) == 0)
      drawn.new_warnings.push_back(of_draw(id.replication, warning));
  }
  return drawn;
}

std::shared_ptr<const Experiment> Experiments::get(std::uint32_t point, std::uint32_t draw,
                                                   const Experiment* first) {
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
      if (draw == 0 && kept_.contains(point)) slot->experiment = kept_[point];
      if (draw == 0 && !awaits_choices_) kept_.erase(point);
    }
    // Runs come in order, so three cover a point, its current draw, and a straggler's.
    recent_.push_back(slot);
    if (recent_.size() > 3) recent_.pop_front();
  }
  const std::lock_guard lock(slot->building);
  if (!slot->is_filled) fill(*slot, first);
  return slot->experiment;
}

void Experiments::fill(Slot& slot, const Experiment* first) const {
  if (!slot.experiment) {
    const bool is_solved = slot.draw == 0 && optima_.contains(slot.point);
    slot.experiment = std::make_shared<const Experiment>(build_experiment(
        sweep_.scenario(slot.point), sweep_.catalog(), slot.draw,
        {first, is_solved ? &optima_.at(slot.point) : nullptr, saved_at(slot.point)}));
  }
  if (const auto chosen = choices_.find(slot.point); chosen != choices_.end()) {
    Experiment tuned = *slot.experiment;
    for (const auto& [algorithm, values] : chosen->second) {
      const std::vector<double> own =
          first != nullptr ? values_for_draw(*first, tuned, algorithm, values) : values;
      tuned = with_steps(std::move(tuned), algorithm, own);
    }
    tuned.remarks = slot.experiment->remarks;
    slot.experiment = std::make_shared<const Experiment>(std::move(tuned));
  }
  slot.is_filled = true;
}

void Experiments::use_choices(const std::vector<Search>& searches) {
  for (const Search& search : searches) {
    if (search.choice)
      choices_[search.point][search.algorithm] = search.trials[*search.choice].values;
  }
  awaits_choices_ = false;
  recent_.clear();
}

}  // namespace gossipsim
