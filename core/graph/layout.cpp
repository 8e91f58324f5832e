// Stress majorization (Gansner, Koren and North) from a pivot MDS start (Brandes and Pich): drawn
// distances approach hop counts.

#include "core/graph/layout.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>

#include <Eigen/Core>

#include "core/graph/coordinates.hpp"
#include "core/graph/search.hpp"
#include "core/random/rng.hpp"

namespace gossipsim {
namespace {

using Eigen::ArrayXf;
using Eigen::Index;
using Places = Eigen::ArrayX2f;

/// The agents from which distances are measured: all, if that is affordable.
struct Pivots {
  std::vector<AgentIndex> agents;
  Eigen::ArrayXXf hops;  ///< A row per pivot, a column per agent.
};

// Each pivot is the agent farthest from those before, so that any first few span the graph.
Pivots spread_pivots(const Graph& graph) {
  const std::size_t agents = graph.agents();
  const std::size_t affordable = std::min(4'200'000 / agents, 200'000'000 / (graph.arcs() + 1));
  const std::size_t count = std::min(agents, std::max<std::size_t>(affordable, 16));
  Pivots pivots{{}, Eigen::ArrayXXf(count, agents)};
  std::vector<std::uint32_t> nearest(agents, SearchTree::kUnreached);
  for (std::size_t row = 0; row < count; ++row) {
    const auto pivot =
        static_cast<AgentIndex>(std::max_element(nearest.begin(), nearest.end()) - nearest.begin());
    pivots.agents.push_back(pivot);
    const SearchTree tree = breadth_first(graph, pivot);
    // Other components are drawn just beyond the pivot's own.
    const std::uint32_t beyond = tree.hops[tree.order.back()] + 2;
    for (AgentIndex agent = 0; agent < agents; ++agent) {
      pivots.hops(row, agent) = static_cast<float>(std::min(tree.hops[agent], beyond));
      nearest[agent] = std::min(nearest[agent], tree.hops[agent]);
    }
  }
  return pivots;
}

// The two leading singular directions of the doubly centred squared distances, by power iteration.
Places project(const Pivots& pivots, Rng& rng) {
  const Index used = std::min<Index>(pivots.hops.rows(), 64);
  Eigen::MatrixXd centred = pivots.hops.topRows(used).cast<double>().square();
  centred.colwise() -= centred.rowwise().mean().eval();
  centred.rowwise() -= centred.colwise().mean().eval();
  Eigen::MatrixXd gram = centred.lazyProduct(centred.transpose());
  Places places(centred.cols(), 2);
  for (Index axis = 0; axis < 2; ++axis) {
    Eigen::VectorXd direction(used);
    for (double& entry : direction) entry = rng.uniform(-1, 1);
    for (int step = 0; step < 100; ++step) direction = (gram * direction).normalized();
    const double value = direction.dot(gram * direction);
    gram -= value * direction * direction.transpose();
    const Eigen::VectorXd along = (centred.transpose() * direction).normalized();
    places.col(axis) = (along * std::pow(std::abs(value), 0.25)).cast<float>();
  }
  const float width = places.col(0).maxCoeff() - places.col(0).minCoeff();
  if (width > 0) places *= pivots.hops.maxCoeff() / width;
  // Agents with the same neighbours land on one spot, from which nothing would part them.
  for (float& entry : places.reshaped()) entry += static_cast<float>(rng.uniform(-0.05, 0.05));
  return places;
}

// Moves each agent in turn to the mean of where the pivots want it, weighted by 1 / hops^2.
void reduce_stress(const Pivots& pivots, Places& places) {
  const Index sweeps = std::min<Index>(200'000'000 / pivots.hops.size(), 300);
  Places anchors = places(pivots.agents, Eigen::seqN(0, 2));
  std::vector<Index> row_of(places.rows(), -1);
  for (Index row = 0; row < anchors.rows(); ++row) row_of[pivots.agents[row]] = row;
  ArrayXf weight;
  ArrayXf stretch;
  for (Index sweep = 0; sweep < sweeps; ++sweep) {
    for (Index agent = 0; agent < places.rows(); ++agent) {
      const auto hops = pivots.hops.col(agent);
      const auto across = places(agent, 0) - anchors.col(0);
      const auto up = places(agent, 1) - anchors.col(1);
      weight = hops.max(1.0F).square().inverse();
      if (row_of[agent] >= 0) weight[row_of[agent]] = 0;
      stretch = weight * (hops / (across.square() + up.square() + 1e-12F).sqrt() - 1);
      const Eigen::Array2f pull((stretch * across).sum(), (stretch * up).sum());
      places.row(agent) += pull.transpose() / weight.sum();
      if (row_of[agent] >= 0) anchors.row(row_of[agent]) = places.row(agent);
    }
  }
}

// The turn that lays the edges along the axes, if most of them meet at right angles.
std::complex<double> squaring_turn(const Graph& graph, const Places& places) {
  std::complex<double> sum;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    for (const AgentIndex neighbor : graph.neighbors(agent)) {
      const std::complex<double> step(places(neighbor, 0) - places(agent, 0),
                                      places(neighbor, 1) - places(agent, 1));
      const std::complex<double> doubled = step * step / (std::norm(step) + 1e-12);
      sum += doubled * doubled;
    }
  }
  return std::abs(sum) > 0.5 * graph.arcs() ? std::polar(1.0, -std::arg(sum) / 4) : 1.0;
}

}  // namespace

std::vector<Point> layout(const Graph& graph) {
  if (auto given = completed_positions(graph); !given.empty()) return given;
  if (graph.agents() == 1) return {{0, 0}};
  Rng rng(0, 0, Purpose::kNumerics);
  const Pivots pivots = spread_pivots(graph);
  Places places = project(pivots, rng);
  reduce_stress(pivots, places);
  places.rowwise() -= places.colwise().mean().eval();
  const std::complex<double> turn = squaring_turn(graph, places);
  std::vector<Point> points(graph.agents());
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    const auto turned = turn * std::complex<double>(places(agent, 0), places(agent, 1));
    points[agent] = {turned.real(), turned.imag()};
  }
  return points;
}

}  // namespace gossipsim
