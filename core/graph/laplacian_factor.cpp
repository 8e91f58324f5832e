#include "core/graph/laplacian_factor.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "core/random/rng.hpp"

namespace gossipsim {
namespace {

using Ties = std::vector<LaplacianFactor::Tie>;

// The graph that is left as agents are taken out, those of low degree first.
class ShrinkingGraph {
 public:
  ShrinkingGraph(std::size_t agents, std::span<const WeightedLink> links)
      : ties_(agents), degrees_(agents), gone_(agents), merged_(agents) {
    for (const auto& [a, b, weight] : links) join(a, b, weight);
    for (AgentIndex agent = 0; agent < agents; ++agent) queue_.push(key(agent));
  }

  void join(AgentIndex a, AgentIndex b, double weight) {
    if (!(weight > 0)) return;
    ties_[a].push_back({b, weight});
    ties_[b].push_back({a, weight});
    ++degrees_[a];
    ++degrees_[b];
  }

  // Returns the agent, and leaves its ties in `star`, lightest first.
  AgentIndex take_next(Ties& star) {
    const AgentIndex agent = pop();
    gone_[agent] = true;
    star.clear();
    for (const auto& [peer, weight] : std::exchange(ties_[agent], {})) {
      if (gone_[peer]) continue;
      if (merged_[peer] == 0) star.push_back({peer, 0});
      merged_[peer] += weight;
      --degrees_[peer];
    }
    for (auto& tie : star) tie.weight = std::exchange(merged_[tie.agent], 0);
    std::sort(star.begin(), star.end(), [](const auto& x, const auto& y) {
      return x.weight != y.weight ? x.weight < y.weight : x.agent < y.agent;
    });
    // A leaf's neighbor moves up the queue at once, so that a tree is peeled without fill.
    if (star.size() == 1) queue_.push(key(star[0].agent));
    return agent;
  }

 private:
  std::uint64_t key(AgentIndex agent) const { return std::uint64_t{degrees_[agent]} << 32 | agent; }

  // Degrees that have risen are noticed only here, which saves most of the queue's work.
  AgentIndex pop() {
    for (;;) {
      const std::uint64_t queued = queue_.top();
      queue_.pop();
      const auto agent = static_cast<AgentIndex>(queued);
      if (gone_[agent]) continue;
      if (key(agent) <= queued) return agent;
      queue_.push(key(agent));
    }
  }

  std::vector<Ties> ties_;
  std::vector<std::uint32_t> degrees_;
  std::vector<bool> gone_;
  std::vector<double> merged_;
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> queue_;
};

// Elimination joins all of an agent's neighbors. A large clique is replaced by a random tree with
// the same expectation. `sums` are the running sums of the star's weights.
void join_neighbors(ShrinkingGraph& graph, const Ties& star, const std::vector<double>& sums,
                    Rng& rng) {
  constexpr std::size_t kLargestClique = 4;
  const double total = sums.back();
  for (std::size_t i = 0; i + 1 < star.size(); ++i) {
    const double fraction = star[i].weight / total;
    if (star.size() - i <= kLargestClique) {
      for (std::size_t j = i + 1; j < star.size(); ++j) {
        graph.join(star[i].agent, star[j].agent, fraction * star[j].weight);
      }
    } else {
      const auto drawn =
          std::lower_bound(sums.begin() + i + 1, sums.end() - 1, rng.uniform(sums[i], total));
      graph.join(star[i].agent, star[drawn - sums.begin()].agent, fraction * (total - sums[i]));
    }
  }
}

}  // namespace

LaplacianFactor::LaplacianFactor(std::size_t agents, std::span<const WeightedLink> links) {
  ShrinkingGraph graph(agents, links);
  Rng rng(0, 0, Purpose::kNumerics);
  Ties star;
  std::vector<double> sums;
  while (pivots_.size() < agents) {
    const AgentIndex agent = graph.take_next(star);
    double total = 0;
    sums.clear();
    for (const Tie& tie : star) sums.push_back(total += tie.weight);
    pivots_.push_back({agent, total, entries(), entries() + star.size()});
    for (const Tie& tie : star) fractions_.push_back({tie.agent, tie.weight / total});
    if (!star.empty()) join_neighbors(graph, star, sums, rng);
  }
}

void LaplacianFactor::solve(Embedding& points) const {
  const Eigen::Index dimensions = points.rows();
  for (const Pivot& pivot : pivots_) {
    double* own = &points(0, pivot.agent);
    for (std::size_t i = pivot.first; i < pivot.end; ++i) {
      add_multiple(&points(0, fractions_[i].agent), fractions_[i].weight, own, dimensions);
    }
    // The last agent has no ties left, and is held at zero.
    const double scale = pivot.weight > 0 ? 1 / pivot.weight : 0;
    for (Eigen::Index i = 0; i < dimensions; ++i) own[i] *= scale;
  }
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend(); ++pivot) {
    double* own = &points(0, pivot->agent);
    for (std::size_t i = pivot->first; i < pivot->end; ++i) {
      add_multiple(own, fractions_[i].weight, &points(0, fractions_[i].agent), dimensions);
    }
  }
  center_points(points);
}

}  // namespace gossipsim
