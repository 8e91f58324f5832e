#include "sim/protocols/mixing.hpp"

#include <cmath>
#include <numeric>
#include <vector>

#include "core/random/rng.hpp"

namespace gossipsim {

double MixingMatrix::least_eigenvalue() const {
  if (graph_.edges() == 0) return 1;
  Rng rng(0, 0, Purpose::kNumerics);
  std::vector<double> x(graph_.agents());
  std::vector<double> image(x.size());
  for (double& entry : x) entry = rng.uniform(-1, 1);
  double growth = 1;
  for (std::size_t left = std::clamp<std::size_t>(20'000'000 / graph_.arcs(), 40, 1000); left > 0;
       --left) {
    for (AgentIndex agent = 0; agent < x.size(); ++agent) {
      image[agent] = disagreement(agent, x[agent],
                                  [&](LinkIndex link) { return x[graph_.neighbors(agent)[link]]; });
    }
    growth = std::sqrt(std::inner_product(image.begin(), image.end(), image.begin(), 0.0));
    for (AgentIndex agent = 0; agent < x.size(); ++agent) x[agent] = image[agent] / growth;
  }
  return 1 - growth;
}

}  // namespace gossipsim
