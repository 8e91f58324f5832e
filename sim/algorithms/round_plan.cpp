#include "sim/algorithms/round_plan.hpp"

#include "core/support/memory.hpp"

namespace gossipsim {

RoundPlan::RoundPlan(const Model& model) : graph_(*model.graph), weights_(model.options.weights) {
  const Schedule* schedule = graph_.changes_by_round() ? graph_.schedule() : nullptr;
  const double rounds = schedule != nullptr ? schedule->cycle().length : 1;
  check_memory(rounds * static_cast<double>(32 * graph_.agents() + graph_.arcs()) / 8,
               "this sequence");
  turns_.resize(static_cast<std::size_t>(rounds),
                {std::vector<bool>(graph_.arcs()), std::vector<std::uint32_t>(graph_.agents())});
  for (std::size_t round = 0; round < turns_.size(); ++round) {
    for (ArcIndex arc = 0; arc < graph_.arcs(); ++arc) {
      const bool is_used = schedule != nullptr ? schedule->is_present(graph_.link_of(arc),
                                                                      static_cast<double>(round))
                                               : graph_.carries(arc);
      turns_[round].uses[arc] = is_used;
      turns_[round].receivers[graph_.source(arc)] += is_used ? 1 : 0;
    }
  }
}

double RoundPlan::mixing_divisor(ArcIndex arc, std::uint64_t round) const {
  if (!uses(arc, round)) return kInfinity;
  return weights_.divisor(receivers(graph_.source(arc), round),
                          receivers(graph_.target(arc), round));
}

}  // namespace gossipsim
