#include "sim/protocols/mixing.hpp"

#include "core/algebra/lanczos.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/release_1_steps.hpp"

namespace gossipsim {

double MixingMatrix::least_eigenvalue() const {
  const auto add_product = [this](const Eigen::VectorXd& x, Eigen::VectorXd& out) {
    for (AgentIndex agent = 0; agent < graph_.agents(); ++agent) {
      out[agent] += disagreement(agent, x[agent],
                                 [&](LinkIndex link) { return x[graph_.neighbors(agent)[link]]; });
    }
  };
  const auto steps = std::clamp<std::size_t>(20'000'000 / graph_.arcs(), 20, 100);
  return 1 - Lanczos(add_product, fixed_noise(static_cast<Eigen::Index>(graph_.agents())),
                     static_cast<Eigen::Index>(std::min(steps, graph_.agents())))
                 .largest();
}

double MixingMatrix::step_bound(const Model& model) const {
  double least = 1;
  if (graph_.edges() > 0) {
    least = model.behavior == Behavior::kRelease1 ? release_1::least_mixing_eigenvalue(graph_)
                                                  : least_eigenvalue();
  }
  return (1 + least) / greatest_smoothness(*model.problem);
}

double MixingMatrix::gap(const Spectrum& spectrum) const {
  if (graph_.edges() == 0) return 1;
  double total = 0;
  for (AgentIndex agent = 0; agent < graph_.agents(); ++agent) {
    for (const AgentIndex neighbor : graph_.neighbors(agent))
      total += 1 / inverse_weight(agent, neighbor);
  }
  return spectrum.connectivity * total / static_cast<double>(graph_.arcs());
}

}  // namespace gossipsim
