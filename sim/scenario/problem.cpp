#include "sim/scenario/problem.hpp"

#include <cstddef>

#include "sim/scenario/catalog.hpp"
#include "sim/scenario/changing_costs.hpp"
#include "sim/scenario/placement.hpp"

namespace gossipsim {

namespace {

// A user's problem may have had a key of that name first.
bool gets_penalty_key(const ProblemRecipe& type) {
  return type.takes_penalty && !declares(type.declaration, "penalty");
}

}  // namespace

Shape problem_shape(const Catalog& catalog) {
  Shape choice = choice_of(catalog.problems(), "quadratic");
  for (std::size_t index = 0; index < choice.variants.size(); ++index) {
    const ProblemRecipe& type = catalog.problems()[index];
    Variant& variant = choice.variants[index];
    variant.keys.push_back(
        defaulted("reference", shape::boolean(), type.is_convex ? "true" : "false",
                  "solve for the optimum; without it, error and gap stay empty"));
    add_start_key(variant);
    add_optimum_key(variant);
    if (!declares(type.declaration, "change")) variant.keys.push_back(change_key());
    if (!gets_penalty_key(type)) continue;
    variant.keys.push_back(optional(
        "penalty", catalog.penalties().empty() ? shape::anything() : choice_of(catalog.penalties()),
        "a penalty of your own, from Python or C++"));
  }
  return choice;
}

const Node* penalty_of(const Node& problem, const Catalog& catalog) {
  return gets_penalty_key(entry_for(catalog.problems(), problem)) ? problem.find("penalty")
                                                                  : nullptr;
}

const Node* change_of(const Node& problem, const Catalog& catalog) {
  const bool is_own = declares(entry_for(catalog.problems(), problem).declaration, "change");
  return is_own ? nullptr : problem.find("change");
}

Task build_task(const Node& problem, const Catalog& catalog, const Graph& graph,
                const Streams& streams, bool has_network, Remarks& remarks) {
  const ProblemRecipe& type = entry_for(catalog.problems(), problem);
  const Node* penalty = penalty_of(problem, catalog);
  if (penalty != nullptr && catalog.penalties().empty()) {
    penalty->fail(
        "this names a penalty of your own, and none is loaded; see --plugin, or use l1, l2 or "
        "bounds");
  }
  if (!type.is_convex && problem["reference"].boolean() && !problem.has("optimum")) {
    problem["reference"].fail(
        problem.type() + (problem.type() == "mlp"
                              ? " is not convex, so it has no optimum to solve for; judge it by "
                                "train_loss or test rows"
                              : " is not declared convex, so no solve can be trusted; declare it, "
                                "or give problem.optimum"));
  }
  Task task = type.make(problem, graph, streams, remarks);
  task.problem_type = problem.type();
  follow_change(change_of(problem, catalog), task, remarks);
  if (penalty != nullptr)
    entry_for(catalog.penalties(), *penalty).make(problem, graph, task, remarks);
  // Agents have no dual point.
  std::erase_if(task.measures, [has_network](const Measure& measure) {
    return has_network && measure.column.needs == Column::Needs::kDual;
  });
  task.measures.insert(task.measures.end(), catalog.measures().begin(), catalog.measures().end());
  task.measures.push_back(agent_gap_measure());
  if (task.problem && task.problem->is_smooth()) task.measures.push_back(gradient_norm_measure());
  return task;
}

}  // namespace gossipsim
