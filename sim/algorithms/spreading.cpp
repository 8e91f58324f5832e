#include "sim/algorithms/spreading.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <Eigen/Core>

#include "core/algebra/lanczos.hpp"
#include "core/support/checkpoint.hpp"
#include "sim/algorithms/auto_steps.hpp"
#include "sim/algorithms/round_plan.hpp"

namespace gossipsim {
namespace {

constexpr double kMostArcVisits = 3e7;
// In e-folds of a disagreement: after so many, the slower modes have taken over.
constexpr double kSettlingDecay = 12;

class PowerIteration {
 public:
  PowerIteration(const Model& model, Mixing mixing)
      : plan_(model),
        mixing_(mixing),
        weights_(Eigen::VectorXd::Ones(static_cast<Eigen::Index>(model.graph->agents()))),
        mode_(fixed_noise(weights_.size())) {
    renormalize();
  }

  double period() const { return static_cast<double>(plan_.period()); }

  // Of the next periods alone, and for a whole period.
  Spreading measure(std::size_t periods) {
    Spreading found{.least_weights = std::vector<double>(weights_.size(), kInfinity)};
    double logarithms = 0;
    double changes = 0;
    for (std::size_t done = 0; done < periods; ++done) {
      checkpoint();
      const Eigen::VectorXd before = mode_;
      for (std::uint64_t round = 0; round < plan_.period(); ++round) {
        mode_ = mixed(mode_, round);
        weights_ = mixed(weights_, round);
        note_weights(found);
      }
      changes += (mode_ - before).norm();
      logarithms += std::log(renormalize());
    }
    found.gap = -std::expm1(logarithms / static_cast<double>(periods));
    found.turn = std::max(found.gap, std::min(changes / static_cast<double>(periods), 1.0));
    return found;
  }

 private:
  Eigen::VectorXd mixed(const Eigen::VectorXd& values, std::uint64_t round) const {
    const Graph& graph = plan_.graph();
    Eigen::VectorXd next = values;
    for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
      const double shares = plan_.receivers(agent, round) + 1.0;
      for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
        if (!plan_.uses(arc, round)) continue;
        const double given =
            values[agent] / (mixing_ == Mixing::kPush ? shares : plan_.mixing_divisor(arc, round));
        next[agent] -= given;
        next[graph.target(arc)] += given;
      }
    }
    return next;
  }

  void note_weights(Spreading& found) const {
    for (AgentIndex agent = 0; agent < found.least_weights.size(); ++agent) {
      found.least_weights[agent] = std::min(found.least_weights[agent], weights_[agent]);
    }
  }

  // Returns its size before. Some graphs remove every disagreement in one period.
  double renormalize() {
    mode_ -= mode_.mean() * weights_;
    const double size = std::max(mode_.norm(), 1e-100);
    mode_ /= size;
    return size;
  }

  RoundPlan plan_;
  Mixing mixing_;
  Eigen::VectorXd weights_;
  Eigen::VectorXd mode_;
};

}  // namespace

Spreading find_spreading(const Model& model, Mixing mixing) {
  const Graph& graph = *model.graph;
  PowerIteration iteration(model, mixing);
  const double visits = iteration.period() * static_cast<double>(graph.agents() + graph.arcs());
  Spreading found = iteration.measure(4);
  for (std::size_t periods = 8;; periods *= 2) {
    found = iteration.measure(periods);
    if (periods >= 32 && found.gap * static_cast<double>(periods) >= kSettlingDecay) break;
    if (4 * visits * static_cast<double>(periods) < kMostArcVisits) continue;
    // The slowest mode has not shown yet. This is its gap on a directed ring.
    const double of_union = relative_connectivity(graph, model.spectrum()) / 4;
    found.gap = found.gap > 0 ? std::min(found.gap, of_union) : of_union;
    found.turn = std::max(found.turn, found.gap);
    break;
  }
  found.gap /= iteration.period();
  found.turn /= iteration.period();
  return found;
}

// The way to the optimum may lead through more curvature than there is at its end.
double tracked_curvature(const Model& model, AgentIndex agent) {
  return std::max(model.scales().curvature.own[agent], model.smoothness(agent) / 4);
}

double mean_tracked_curvature(const Model& model) {
  double total = 0;
  for (AgentIndex agent = 0; agent < model.graph->agents(); ++agent)
    total += tracked_curvature(model, agent);
  return total / static_cast<double>(model.graph->agents());
}

double least_weight_per_smoothness(const Model& model, const Spreading& spreading) {
  double least = kInfinity;
  for (AgentIndex agent = 0; agent < model.graph->agents(); ++agent)
    least = std::min(least, spreading.least_weights[agent] / model.smoothness(agent));
  return least;
}

}  // namespace gossipsim
