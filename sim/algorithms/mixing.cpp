#include "sim/algorithms/mixing.hpp"

#include <algorithm>
#include <cstddef>

#include "core/algebra/lanczos.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/release_1_steps.hpp"
#include "sim/engine/agent_view.hpp"

namespace gossipsim {
namespace {

// It may be slightly too high.
double least_eigenvalue(const Graph& graph) {
  const auto add_product = [&graph](const Eigen::VectorXd& x, Eigen::VectorXd& out) {
    for (AgentIndex v = 0; v < graph.agents(); ++v) {
      double sum = 0;
      for (const AgentIndex w : graph.neighbors(v))
        sum += (x[v] - x[w]) / metropolis_divisor(graph.degree(v), graph.degree(w));
      out[v] += sum;
    }
  };
  const auto steps = std::clamp<std::size_t>(20'000'000 / graph.arcs(), 20, 100);
  return 1 - Lanczos(add_product, fixed_noise(static_cast<Eigen::Index>(graph.agents())),
                     static_cast<Eigen::Index>(std::min(steps, graph.agents())))
                 .largest();
}

}  // namespace

double mixing_step_bound(const Model& model) {
  const Graph& graph = *model.graph;
  double least = 1;
  if (graph.edges() > 0) {
    least = model.behavior == Behavior::kRelease1 ? release_1::least_mixing_eigenvalue(graph)
                                                  : least_eigenvalue(graph);
  }
  return (1 + least) / greatest_smoothness(*model.problem);
}

double mixing_gap(const Model& model) {
  const Graph& graph = *model.graph;
  if (graph.edges() == 0) return 1;
  double total = 0;
  for (AgentIndex v = 0; v < graph.agents(); ++v) {
    for (const AgentIndex w : graph.neighbors(v))
      total += 1 / metropolis_divisor(graph.degree(v), graph.degree(w));
  }
  return model.spectrum().connectivity * total / static_cast<double>(graph.arcs());
}

}  // namespace gossipsim
