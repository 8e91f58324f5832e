#include "core/problems/quadratic.hpp"

#include <cmath>
#include <limits>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/costs/scalar_quadratic.hpp"
#include "core/costs/separable_term.hpp"
#include "core/support/error.hpp"

namespace gossipsim {
namespace {

/// Neumaier's summation: its error does not grow with the number of agents.
class CompensatedSum {
 public:
  void add(double term) {
    const double next = sum_ + term;
    lost_ += std::abs(sum_) >= std::abs(term) ? (sum_ - next) + term : (term - next) + sum_;
    sum_ = next;
  }
  double value() const { return sum_ + lost_; }

 private:
  double sum_ = 0;
  double lost_ = 0;
};

class QuadraticCosts final : public LocalCosts {
 public:
  explicit QuadraticCosts(const QuadraticProblem& problem)
      : problem_(problem),
        dimension_(problem.dimension()),
        l1_share_(problem.l1() / static_cast<double>(problem.agents())) {}

  double value(AgentIndex agent, std::span<const double> x) override {
    touch(1);
    const std::span center(center_of(agent), dimension_);
    return problem_.curvatures()[agent] / 2 * (as_vector(x) - as_vector(center)).squaredNorm();
  }

  // VectorSpace::gradient has this inlined for small problems, and must give the same bits.
  void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) override {
    touch(1);
    const double curvature = problem_.curvatures()[agent];
    const double* center = center_of(agent);
    for (std::size_t j = 0; j < x.size(); ++j) out[j] = curvature * (x[j] - center[j]);
  }

  // ScalarQuadratic::prox, with one division for all coordinates.
  void prox(AgentIndex agent, double step, std::span<const double> point,
            std::span<double> x) override {
    touch(1);
    const double weight = step * problem_.curvatures()[agent];
    const double shrink = 1 / (1 + weight);
    const double threshold = step * l1_share_;
    const double* center = center_of(agent);
    for (std::size_t j = 0; j < x.size(); ++j)
      x[j] = shrink * soft_threshold(point[j] + weight * center[j], threshold);
    problem_.box().project(x);
  }

  void prox_penalty(AgentIndex /*agent*/, double step, std::span<double> x) override {
    shrink_into(problem_.box(), step * l1_share_, x);
  }

 private:
  const double* center_of(AgentIndex agent) const {
    return &problem_.centers()[agent * dimension_];
  }

  const QuadraticProblem& problem_;
  std::size_t dimension_;
  double l1_share_;
};

}  // namespace

QuadraticProblem::QuadraticProblem(std::vector<double> curvatures, std::vector<double> centers,
                                   double l1, Box box)
    : Problem(std::move(box)),
      curvatures_(std::move(curvatures)),
      centers_(std::move(centers)),
      l1_(l1) {
  CompensatedSum total;
  for (const double curvature : curvatures_) total.add(curvature);
  total_curvature_ = total.value();
  if (total_curvature_ == 0) {
    throw InputError("every curvature is 0; at least one must be positive");
  }
  const std::size_t size = centers_.size() / agents();
  std::vector<CompensatedSum> moments(size);
  for (std::size_t v = 0; v < agents(); ++v) {
    for (std::size_t j = 0; j < size; ++j) moments[j].add(curvatures_[v] * centers_[v * size + j]);
  }
  for (const auto& moment : moments) mean_center_.push_back(moment.value() / total_curvature_);
  CompensatedSum spread;
  for (std::size_t v = 0; v < agents(); ++v) {
    for (std::size_t j = 0; j < size; ++j) {
      const double offset = centers_[v * size + j] - mean_center_[j];
      spread.add(0.5 * curvatures_[v] * offset * offset);
    }
  }
  spread_ = spread.value();
  if (!std::isfinite(spread_)) {
    throw InputError("the curvatures and centers are so large that the objective overflows");
  }
}

double QuadraticProblem::objective(std::span<const double> x) const {
  double sum = spread_;
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double offset = x[j] - mean_center_[j];
    sum += 0.5 * total_curvature_ * offset * offset + l1_ * std::abs(x[j]);
  }
  return sum;
}

double QuadraticProblem::excess(std::span<const double> x,
                                std::span<const double> reference) const {
  double sum = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double shift = x[j] - reference[j];
    sum += total_curvature_ * shift * (reference[j] - mean_center_[j] + 0.5 * shift) +
           l1_ * (std::abs(x[j]) - std::abs(reference[j]));
  }
  return sum;
}

std::unique_ptr<LocalCosts> QuadraticProblem::local_costs() const {
  return std::make_unique<QuadraticCosts>(*this);
}

std::shared_ptr<const Problem> QuadraticProblem::among(std::span<const AgentIndex> some) const {
  std::vector<double> curvatures;
  std::vector<double> centers;
  for (const AgentIndex agent : some) {
    curvatures.push_back(curvatures_[agent]);
    const auto center = std::span(centers_).subspan(agent * dimension(), dimension());
    centers.insert(centers.end(), center.begin(), center.end());
  }
  return std::make_shared<const QuadraticProblem>(std::move(curvatures), std::move(centers),
                                                  share_of(some) * l1_, box());
}

Optimum QuadraticProblem::solve() const {
  Optimum optimum;
  optimum.x = mean_center_;
  soft_threshold(optimum.x, l1_ / total_curvature_);
  box().project(optimum.x);
  optimum.objective = objective(optimum.x);
  // Only rounding is left: a few units in the last place of the centers' root mean square.
  double squares = 2 * spread_ / total_curvature_;
  for (const double center : mean_center_) squares += center * center;
  const double distance = 4 * std::numeric_limits<double>::epsilon() * std::sqrt(squares);
  const double kink = 2 * l1_ * std::sqrt(static_cast<double>(dimension()));
  optimum.distance_bound = distance;
  optimum.gap_bound = distance * (0.5 * total_curvature_ * distance + kink);
  optimum.certificate = "closed form";
  return optimum;
}

}  // namespace gossipsim
