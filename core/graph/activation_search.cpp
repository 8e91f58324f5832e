#include "core/graph/activation_search.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "core/algebra/eigenvalues.hpp"
#include "core/graph/embedding_descent.hpp"
#include "core/graph/weighted_links.hpp"

namespace gossipsim {
namespace {

// Prices are in rough multiplications, of which a core does a few billion a second.
constexpr double kPriceOfFactorEntry = 300;
constexpr double kPriceOfArcShare = 40;

double activation_budget(const Graph& graph) {
  const double size = std::max(graph.agents() / 1e3, graph.edges() / 1e5);
  return 2e10 * std::clamp(size, 1.0, 5.0);
}

// If not, the points lie in a subspace, and more dimensions would not help.
bool fills_its_dimensions(const Embedding& points) {
  const Eigen::Index dimensions = points.rows();
  Eigen::MatrixXd gram = Eigen::MatrixXd::Zero(dimensions, dimensions);
  for (Eigen::Index agent = 0; agent < points.cols(); ++agent) {
    for (Eigen::Index i = 0; i < dimensions; ++i) {
      add_multiple(&gram(i, i), points(i, agent), &points(i, agent), dimensions - i);
    }
  }
  const Eigen::VectorXd spreads = symmetric_eigenvalues(gram);
  return spreads[0] > 0.01 * spreads.mean();
}

}  // namespace

ActivationSearch::ActivationSearch(const Graph& graph, RatePools& pools)
    : graph_(&graph), pools_(&pools), budget_(activation_budget(graph)) {
  const LaplacianFactor factor(graph.agents(), weighted_links(graph, pools.arc_rates()));
  points_ = smooth_noise(8, graph.agents(), factor, rng_);
}

RatedArcs ActivationSearch::run() {
  const std::vector<double> even = pools_->arc_rates();
  const double even_estimate = estimate(even, 1e-9);
  RatedArcs best{even, even_estimate};
  RatedArcs verified{{}, -1};
  // An estimate may be too high, and the search goes on if the exact value shows that it was.
  do {
    while (!finished(best.connectivity)) {
      RatedArcs next = next_round(std::min(1.0, pools_->bound() / best.connectivity - 1));
      if (next.connectivity > best.connectivity) best = std::move(next);
    }
    if (best.rates != verified.rates) {
      best.connectivity = verify(best.rates);
      if (best.connectivity > verified.connectivity) verified = best;
    }
    best = verified;
  } while (!finished(best.connectivity));
  // Even shares win a tie.
  const double beaten = best.connectivity / (1 + 1e-10);
  if (best.rates == even || even_estimate < beaten) return best;
  const double even_connectivity = verify(even);
  return even_connectivity < beaten ? best : RatedArcs{even, even_connectivity};
}

// The gap that is good enough grows with the effort, so that easy problems get more digits.
bool ActivationSearch::finished(double connectivity) const {
  const double gap = 1e-7 + 2e-3 * std::sqrt(spent_ / budget_);
  return spent_ >= budget_ || !(pools_->bound() > (1 + gap) * connectivity);
}

RatedArcs ActivationSearch::next_round(double gap) {
  const LaplacianFactor factor(graph_->agents(), pools_->begin_round(points_, stiffness_));
  const auto cost = [this](const Embedding& points, Embedding& gradient) {
    return pools_->cost(points, gradient);
  };
  const double price = evaluation_price(factor, points_.rows()) + kPriceOfArcShare * graph_->arcs();
  const auto evaluations = static_cast<int>(std::clamp((budget_ - spent_) / price, 10.0, 150.0));
  const Descent descent = descend(cost, factor, points_, evaluations, 1e-4 * gap * std::sqrt(gap));
  spent_ += price * descent.evaluations + kPriceOfFactorEntry * factor.entries();

  const double quotient = pools_->end_round(points_);
  std::vector<double> rates = pools_->arc_rates();
  const double connectivity = std::min(quotient, estimate(rates, 1e-5 * gap));
  // The gap has two parts. λ₂ lags if the points missed a slow mode, and the bound leads if the
  // shares have further to move.
  const double lag = quotient - connectivity;
  const double lead = pools_->bound() - quotient;
  if (lag <= lead) {
    stiffness_ = std::min(2 * stiffness_, 1e3);
  } else {
    if (lag > 5 * lead && !descent.settled) stiffness_ = std::max(stiffness_ / 1.5, 1.0);
    flat(points_) /= flat(points_).norm();
    if (fills_its_dimensions(points_)) widen(factor);
    stir_in_slow_modes(0.1 * std::sqrt(lag / quotient));
  }
  return {std::move(rates), connectivity};
}

// Never below λ₂. It starts from several vectors, since one may all but miss the slowest mode.
double ActivationSearch::estimate(std::span<const double> rates, double tolerance) {
  const std::vector<WeightedLink> links = weighted_links(*graph_, rates);
  if (cluster_bound(graph_->agents(), links) == 0) return 0;
  const LaplacianFactor factor(graph_->agents(), links);
  slow_modes_ = smooth_noise(4, graph_->agents(), factor, rng_);
  const double price = evaluation_price(factor, slow_modes_.rows());
  const auto evaluations = static_cast<int>(std::clamp(0.1 * budget_ / price, 10.0, 200.0));
  const Descent descent =
      descend_to_slowest_mode(links, factor, slow_modes_, evaluations, tolerance);
  spent_ += price * descent.evaluations + kPriceOfFactorEntry * factor.entries();
  return descent.value;
}

double ActivationSearch::verify(std::span<const double> rates) {
  spent_ += std::pow(graph_->agents(), 3);
  return exact_connectivity(graph_->agents(), weighted_links(*graph_, rates));
}

// By about a half, to a multiple of 8 for the vector registers.
void ActivationSearch::widen(const LaplacianFactor& factor) {
  const Eigen::Index dimensions = points_.rows();
  Embedding wider =
      smooth_noise(dimensions + (dimensions + 15) / 16 * 8, graph_->agents(), factor, rng_);
  flat(wider) *= 0.05;
  for (Eigen::Index agent = 0; agent < points_.cols(); ++agent) {
    std::copy_n(&points_(0, agent), dimensions, &wider(0, agent));
  }
  points_.swap(wider);
}

// A mode that is missing from the points has no gradient, and would stay missing.
void ActivationSearch::stir_in_slow_modes(double size) {
  Eigen::MatrixXd directions(points_.rows(), slow_modes_.rows());
  const double scale = size / (std::sqrt(points_.rows()) * flat(slow_modes_).norm());
  for (double& entry : flat(directions)) entry = scale * rng_.normal();
  for (Eigen::Index agent = 0; agent < points_.cols(); ++agent) {
    for (Eigen::Index mode = 0; mode < slow_modes_.rows(); ++mode) {
      add_multiple(&points_(0, agent), slow_modes_(mode, agent), &directions(0, mode),
                   points_.rows());
    }
  }
}

double ActivationSearch::evaluation_price(const LaplacianFactor& factor,
                                          Eigen::Index dimensions) const {
  const double visits = graph_->arcs() + 2.0 * factor.entries() + 25.0 * graph_->agents();
  return (dimensions + 10.0) * visits + 5000;
}

}  // namespace gossipsim
