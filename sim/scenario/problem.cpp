#include "sim/scenario/problem.hpp"

namespace gossipsim {
namespace {

std::vector<ProblemRecipe>& problem_types() {
  static std::vector<ProblemRecipe> types = [] {
    std::vector<ProblemRecipe> all = quadratic_problem_types();
    for (const ProblemRecipe& type : data_problem_types()) all.push_back(type);
    return all;
  }();
  return types;
}

}  // namespace

void add_problem_type(ProblemRecipe type) { add_entry(problem_types(), std::move(type)); }

Shape problem_shape() {
  Shape choice = choice_of(problem_types(), "quadratic");
  for (Variant& variant : choice.variants) {
    variant.keys.push_back(
        defaulted("reference", shape::boolean(), "true",
                  "solve for the optimum; without it, error and gap stay empty"));
  }
  return choice;
}

Task build_task(const Node& problem, const Graph& graph, const Streams& streams, Remarks& remarks) {
  Task task = entry_for(problem_types(), problem).make(problem, graph, streams, remarks);
  task.problem_type = problem.type();
  return task;
}

}  // namespace gossipsim
