#include "sim/scenario/problem.hpp"

namespace gossipsim {
namespace {

const std::vector<ProblemType>& problem_types() {
  static const std::vector<ProblemType> types = [] {
    std::vector<ProblemType> all = quadratic_problem_types();
    for (const ProblemType& type : data_problem_types()) all.push_back(type);
    for (ProblemType& type : all) {
      type.declaration.keys.push_back(
          defaulted("reference", shape::boolean(), "true",
                    "solve for the optimum; without it, error and gap stay empty"));
    }
    return all;
  }();
  return types;
}

}  // namespace

Shape problem_shape() { return choice_of(problem_types(), "quadratic"); }

Task build_task(const Node& problem, const Graph& graph, const Streams& streams, Remarks& remarks) {
  Task task = entry_for(problem_types(), problem).make(problem, graph, streams, remarks);
  task.problem_type = problem.type();
  return task;
}

}  // namespace gossipsim
