#include "sim/algorithms/auto_steps.hpp"

#include <algorithm>
#include <cmath>

namespace gossipsim {
namespace {

// Without strong convexity the curvature near the optimum is unknown; this share of L stands in.
constexpr double kSurrogateConvexity = 1e-3;
// A token ridge says nothing about that curvature either, and would drive ρ toward 0.
constexpr double kLeastConvexity = 1e-7;

}  // namespace

double greatest_smoothness(const Problem& problem) {
  double greatest = 0;
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent) {
    greatest = std::max(greatest, problem.smoothness(agent));
  }
  return greatest;
}

double typical_curvature(const Problem& problem) {
  double smoothness = 0;
  double convexity = 0;
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent) {
    smoothness += problem.smoothness(agent);
    convexity += problem.convexity(agent);
  }
  const double ratio = convexity / smoothness;
  return smoothness / static_cast<double>(problem.agents()) *
         std::sqrt(ratio > kLeastConvexity ? ratio : kSurrogateConvexity);
}

double penalty_for(const Problem& problem, const Spectrum& spectrum) {
  return 2 * typical_curvature(problem) / std::sqrt(spectrum.connectivity * spectrum.largest);
}

double automatic_penalty(const Model& model) {
  if (model.graph->edges() == 0) return typical_curvature(*model.problem);
  return penalty_for(*model.problem, model.spectrum());
}

}  // namespace gossipsim
