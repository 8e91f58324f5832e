#include "sim/algorithms/release_1_steps.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "core/random/rng.hpp"
#include "sim/algorithms/auto_steps.hpp"

namespace gossipsim::release_1 {

double penalty(double curvature, const Spectrum& spectrum) {
  return 2 * curvature / std::sqrt(spectrum.connectivity * spectrum.largest);
}

double tracking_step(const Model& model) {
  double share = 0.3;
  if (model.graph->edges() > 0) {
    const Clocks& clocks = model.network.clocks;
    double lag = 0;
    for (AgentIndex agent = 0; agent < clocks.values.size(); ++agent) {
      lag += model.network.law.delay.mean * clocks.rate(agent) /
             static_cast<double>(clocks.values.size());
    }
    share = std::min({share, model.spectrum().connectivity, 1 / std::max(lag, 1.0)});
  }
  return share / greatest_smoothness(model);
}

double first_step(const Model& model, double bound) {
  return std::min(1 / greatest_smoothness(model), kShareOfBound * bound);
}

double least_mixing_eigenvalue(const Graph& graph) {
  Rng rng(0, 0, Purpose::kNumerics);
  std::vector<double> x(graph.agents());
  std::vector<double> image(x.size());
  for (double& entry : x) entry = rng.uniform(-1, 1);
  double growth = 1;
  for (std::size_t left = std::clamp<std::size_t>(20'000'000 / graph.arcs(), 40, 1000); left > 0;
       --left) {
    for (AgentIndex v = 0; v < x.size(); ++v) {
      image[v] = 0;
      for (const AgentIndex w : graph.neighbors(v))
        image[v] += (x[v] - x[w]) / (1.0 + std::max(graph.degree(v), graph.degree(w)));
    }
    growth = std::sqrt(std::inner_product(image.begin(), image.end(), image.begin(), 0.0));
    for (AgentIndex v = 0; v < x.size(); ++v) x[v] = image[v] / growth;
  }
  return 1 - growth;
}

}  // namespace gossipsim::release_1
