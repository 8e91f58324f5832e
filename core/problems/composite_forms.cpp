#include "core/problems/composite_forms.hpp"

#include <memory>
#include <utility>
#include <vector>

namespace gossipsim {

Composite regression_composite(Loss loss, const Dataset& data, double l1, double l2,
                               const Box& box) {
  const Vector labels = as_vector(data.labels);
  return {std::make_shared<SmoothTerm>(
              SmoothTerm::Definition{.matrix = data.matrix,
                                     .labels = labels,
                                     .loss = loss,
                                     .ridge = l2,
                                     .outputs = static_cast<Index>(data.outputs)}),
          {l1, box}};
}

Composite quadratic_composite(const QuadraticProblem& problem) {
  const QuadraticProblem whole = merge_agents(problem, 1);
  const double curvature = whole.curvatures()[0];
  const auto center = as_vector(whole.centers());
  return {std::make_shared<SmoothTerm>(SmoothTerm::Definition{
              .matrix = std::make_shared<Matrix>(SparseRows{}, center.size()),
              .ridge = curvature,
              .linear = -curvature * center}),
          {problem.l1(), problem.box()}};
}

QuadraticProblem merge_agents(const QuadraticProblem& problem, std::size_t groups) {
  const std::size_t dimension = problem.dimension();
  std::vector<double> curvatures(groups);
  std::vector<double> centers(groups * dimension);
  for (std::size_t agent = 0; agent < problem.agents(); ++agent) {
    const std::size_t group = agent * groups / problem.agents();
    const double curvature = problem.curvatures()[agent];
    if (curvature == 0) continue;
    curvatures[group] += curvature;
    for (std::size_t j = 0; j < dimension; ++j) {
      double& mean = centers[group * dimension + j];
      mean += curvature / curvatures[group] * (problem.centers()[agent * dimension + j] - mean);
    }
  }
  return {std::move(curvatures), std::move(centers), problem.l1(), problem.box()};
}

}  // namespace gossipsim
