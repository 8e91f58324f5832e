#include "core/graph/embedding.hpp"

#include <cstddef>
#include <span>

namespace gossipsim {

void center_points(Embedding& points) {
  Eigen::VectorXd sum = Eigen::VectorXd::Zero(points.rows());
  for (Eigen::Index agent = 0; agent < points.cols(); ++agent) {
    add_multiple(sum.data(), 1, &points(0, agent), sum.size());
  }
  const double part = -1.0 / static_cast<double>(points.cols());
  for (Eigen::Index agent = 0; agent < points.cols(); ++agent) {
    add_multiple(&points(0, agent), part, sum.data(), sum.size());
  }
}

Embedding random_points(Eigen::Index dimensions, Eigen::Index agents, Rng& rng) {
  Embedding points(dimensions, agents);
  for (double& coordinate : flat(points)) coordinate = rng.normal();
  center_points(points);
  return points;
}

void link_stretches(std::span<const WeightedLink> links, const Embedding& points,
                    std::span<double> stretches) {
  const double scale = 1 / flat(points).squaredNorm();
  for (std::size_t i = 0; i < links.size(); ++i) {
    stretches[i] = scale * (points.col(links[i].a) - points.col(links[i].b)).squaredNorm();
  }
}

double rayleigh_quotient(std::span<const WeightedLink> links, const Embedding& points,
                         Embedding& gradient) {
  gradient.setZero(points.rows(), points.cols());
  // Summed by link, since the product of the points with their pulls would cancel.
  double energy = 0;
  for (const auto& [a, b, weight] : links) {
    if (weight == 0) continue;
    energy += weight * (points.col(a) - points.col(b)).squaredNorm();
    double* __restrict pull_a = &gradient(0, a);
    double* __restrict pull_b = &gradient(0, b);
    const double* at_a = &points(0, a);
    const double* at_b = &points(0, b);
    for (Eigen::Index i = 0; i < points.rows(); ++i) {
      const double pull = weight * (at_a[i] - at_b[i]);
      pull_a[i] += pull;
      pull_b[i] -= pull;
    }
  }
  const double scale = 1 / flat(points).squaredNorm();
  const double quotient = scale * energy;
  flat(gradient) = 2 * scale * (flat(gradient) - quotient * flat(points));
  return quotient;
}

}  // namespace gossipsim
