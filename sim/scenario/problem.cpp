#include "sim/scenario/problem.hpp"

#include <set>
#include <string>

#include "core/text/tokens.hpp"
#include "sim/scenario/catalog.hpp"
#include "sim/scenario/placement.hpp"

namespace gossipsim {

Shape problem_shape(const Catalog& catalog) {
  Shape choice = choice_of(catalog.problems(), "quadratic");
  for (Variant& variant : choice.variants) {
    variant.keys.push_back(
        defaulted("reference", shape::boolean(), "true",
                  "solve for the optimum; without it, error and gap stay empty"));
    add_start_key(variant);
    add_optimum_key(variant);
  }
  return choice;
}

Task build_task(const Node& problem, const Catalog& catalog, const Graph& graph,
                const Streams& streams, Remarks& remarks) {
  Task task = entry_for(catalog.problems(), problem).make(problem, graph, streams, remarks);
  task.problem_type = problem.type();
  task.measures.insert(task.measures.end(), catalog.measures().begin(), catalog.measures().end());
  task.measures.push_back(agent_gap_measure());
  if (task.problem) task.measures.push_back(gradient_norm_measure());
  std::set<std::string> names;
  for (const Measure& measure : task.measures) {
    const Column& column = measure.column;
    if (column.group != Column::Group::kOnRequest && !names.insert(column.name).second)
      problem.fail("two measures are named " + quote(column.name));
  }
  // A program may have taken such a name before we did, and keeps it.
  for (Measure& measure : task.measures) {
    if (measure.column.group != Column::Group::kOnRequest) continue;
    while (names.contains(measure.column.name)) measure.column.name.insert(0, "built_in_");
  }
  return task;
}

}  // namespace gossipsim
