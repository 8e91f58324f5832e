#include "sim/engine/liars.hpp"

#include <algorithm>
#include <cstddef>

#include "sim/engine/world.hpp"

namespace gossipsim {

Liars::Liars(const World& world, const RunningMoments::Reader& expose)
    : world_(world),
      expose_(expose),
      honest_(world.graph.agents(), world.dimension,
              [this](AgentIndex agent, std::span<double> out) { return read(agent, out); }),
      rng_(world.streams.open(Purpose::kAttack)) {}

bool Liars::read(AgentIndex agent, std::span<double> out) const {
  return expose_(agent, out) && world_.faults.roster().counts(agent);
}

namespace lies {

Lie constant(double value) {
  return [value](Liars& /*liars*/, ArcIndex /*arc*/, std::span<double> out) {
    std::ranges::fill(out, value);
  };
}

Lie gaussian(double deviation) {
  return [deviation](Liars& liars, ArcIndex /*arc*/, std::span<double> out) {
    const auto mean = liars.honest().mean();
    for (std::size_t j = 0; j < out.size(); ++j)
      out[j] = mean[j] + deviation * liars.rng().normal();
  };
}

Lie sign_flip() {
  return [](Liars& liars, ArcIndex /*arc*/, std::span<double> out) {
    const auto mean = liars.honest().mean();
    for (std::size_t j = 0; j < out.size(); ++j) out[j] = -mean[j];
  };
}

Lie alie(double z) {
  return [z](Liars& liars, ArcIndex /*arc*/, std::span<double> out) {
    const auto mean = liars.honest().mean();
    const auto deviation = liars.honest().deviation();
    for (std::size_t j = 0; j < out.size(); ++j) out[j] = mean[j] - z * deviation[j];
  };
}

Lie dissensus(double epsilon) {
  return [epsilon](Liars& liars, ArcIndex back, std::span<double> out) {
    const World& world = liars.world();
    const Graph& graph = world.graph;
    const Roster& roster = world.faults.roster();
    const AgentIndex victim = graph.source(back);
    std::vector<double> own(out.size());
    std::vector<double> other(out.size());
    liars.read(victim, own);
    std::ranges::fill(out, 0);
    double weight_of_liars = 0;
    for (ArcIndex arc = graph.first_arc(victim); arc < graph.end_arc(victim); ++arc) {
      const AgentIndex neighbor = graph.target(arc);
      if (roster.is_absent(neighbor) || !graph.carries(graph.reverse(arc))) continue;
      const double weight =
          1 / world.options.weights.divisor(graph.degree(victim), graph.degree(neighbor));
      if (roster.lies(neighbor)) {
        weight_of_liars += weight;
      } else if (liars.read(neighbor, other)) {
        for (std::size_t j = 0; j < out.size(); ++j) out[j] += weight * (other[j] - own[j]);
      }
    }
    for (std::size_t j = 0; j < out.size(); ++j)
      out[j] = own[j] - epsilon * out[j] / weight_of_liars;
  };
}

}  // namespace lies
}  // namespace gossipsim
