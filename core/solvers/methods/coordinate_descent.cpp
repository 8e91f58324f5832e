#include "core/solvers/methods/coordinate_descent.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/data/matrix_operations.hpp"

namespace gossipsim {
namespace {

class CoordinateMethod : public Method {
 public:
  CoordinateMethod(Composite given, const Rng& stream)
      : problem(std::move(given)),
        point(*problem.f),
        beta(problem.f->coordinate_smoothness()),
        rng(stream) {
    // Along an empty column f is linear, and any long step will do.
    beta = beta.cwiseMax(1e-12 * beta.mean() + 1e-300);
  }

  void start_at(const Vector& x) override {
    for (Index i = 0; i < x.size(); ++i) point.move_to(i, x[i]);
  }
  const Vector& x() const final { return point.x(); }
  std::uint64_t updates_per_pass() const final { return beta.size(); }

 protected:
  // Each coordinate is drawn one turn early, so that its column is in the cache when needed.
  Index take_turn(Index later) {
    point.prefetch(later);
    return std::exchange(upcoming, later);
  }
  Index draw() { return static_cast<Index>(rng.below(beta.size())); }

  Composite problem;
  MovingPoint point;
  Vector beta;
  Rng rng;
  Index upcoming = draw();
};

// m_j, the number of coordinates that row j depends on. One with twice the dual step counts half.
Vector row_counts(const Matrix& m, const Vector& factors) {
  Vector counts = Vector::Zero(m.rows());
  for (Index j = 0; j < m.rows(); ++j) {
    m.for_each(j, [&](Index i, double entry) { counts[j] += entry != 0 ? 1 / factors[i] : 0; });
  }
  return counts;
}

double greatest_count(const Vector& counts) {
  const double greatest = counts.lpNorm<Eigen::Infinity>();
  return greatest > 0 ? greatest : 1;
}

// Σ_j m_j σ_j M_ji² for sigma = 1.
Vector coupling_weights(const Matrix& m, const Vector& counts) {
  Vector weights;
  m.column_squares(counts / greatest_count(counts), weights);
  return weights;
}

// Every non-zero M_ji has its own copy y_j(i) of the dual variable, and z_j is their mean,
// weighted by the inverses of their steps.
class Cdpd final : public CoordinateMethod {
 public:
  Cdpd(const Composite& given, double sigma, Vector factors, double share, const Rng& stream)
      : CoordinateMethod(given, stream),
        factors_(std::move(factors)),
        counts_(row_counts(*problem.coupled.matrix, factors_)),
        sigma_(sigma / greatest_count(counts_)),
        tau_(share /
             (beta +
              sigma * coupling_weights(*problem.coupled.matrix, counts_).cwiseProduct(factors_))
                 .array()),
        shifted_(Vector::Zero(counts_.size())) {
    const Matrix columns = transpose(*problem.coupled.matrix);
    for (Index i = 0; i < columns.rows(); ++i) {
      columns.for_each(i, [&](Index j, double entry) {
        if (entry != 0) copies_.push_back({j, entry});
      });
      starts_.push_back(copies_.size());
    }
  }

  void start_at(const Vector& x) override {
    CoordinateMethod::start_at(x);
    multiply(*problem.coupled.matrix, sigma_ * x, shifted_);
  }

  void step() override {
    const Index i = take_turn(draw());
    __builtin_prefetch(copies_.data() + starts_[upcoming]);
    __builtin_prefetch(copies_.data() + starts_[upcoming + 1]);
    const std::span<Copy> own(copies_.data() + starts_[i], copies_.data() + starts_[i + 1]);
    double slope = point.partial(i);
    for (Copy& copy : own) {
      copy.next = problem.coupled.h->dual_prox(copy.row, sigma_, shifted_);
      slope += copy.entry * (2 * copy.next - copy.y);
    }
    const double before = point.x()[i];
    const double after = problem.g.prox(i, tau_[i], before - tau_[i] * slope);
    point.move_to(i, after);
    for (Copy& copy : own) {
      shifted_[copy.row] += (copy.next - copy.y) / (counts_[copy.row] * factors_[i]) +
                            sigma_ * copy.entry * (after - before);
      copy.y = copy.next;
    }
  }

 private:
  struct Copy {
    Index row;
    double entry;
    double y = 0;
    double next = 0;
  };

  Vector factors_;
  Vector counts_;
  double sigma_;
  Vector tau_;
  Vector shifted_;  // z + σ M x.
  std::vector<Copy> copies_;
  std::vector<std::size_t> starts_{0};
};

class Sdca final : public CoordinateMethod {
 public:
  using CoordinateMethod::CoordinateMethod;

  void step() override {
    const Index i = take_turn(draw());
    point.move_to(i, problem.g.prox(i, 1 / beta[i], point.x()[i] - point.partial(i) / beta[i]));
  }
};

class Rcd final : public CoordinateMethod {
 public:
  using CoordinateMethod::CoordinateMethod;

  void step() override {
    const Index i =
        take_turn((upcoming + 1 + static_cast<Index>(rng.below(beta.size() - 1))) % beta.size());
    const Index j = take_turn(draw());
    const Vector& now = point.x();
    const Box& box = problem.g.box;
    const double wanted = (point.partial(j) - point.partial(i)) / (2 * (beta[i] + beta[j]));
    const double least = std::max(box.lower[i] - now[i], now[j] - box.upper[j]);
    const double most = std::min(box.upper[i] - now[i], now[j] - box.lower[j]);
    const double shift = std::min(std::max(wanted, least), most);
    point.move_to(i, now[i] + shift);
    point.move_to(j, now[j] - shift);
  }
  std::uint64_t updates_of_next_step() override { return 2; }
};

}  // namespace

std::unique_ptr<Method> make_cdpd(const Composite& problem, double sigma, double share,
                                  const Rng& rng) {
  return std::make_unique<Cdpd>(problem, sigma, Vector::Ones(problem.f->dimension()), share, rng);
}

std::unique_ptr<Method> make_cdpd(const Composite& problem, const Vector& sigmas, double share,
                                  const Rng& rng) {
  const double greatest = sigmas.maxCoeff();
  return std::make_unique<Cdpd>(problem, greatest, sigmas / greatest, share, rng);
}

double balanced_cdpd_sigma(const Composite& problem) {
  const Matrix& m = *problem.coupled.matrix;
  const double weight = coupling_weights(m, row_counts(m, Vector::Ones(m.columns()))).mean();
  return problem.f->coordinate_smoothness().mean() / (weight > 0 ? weight : 1);
}

std::unique_ptr<Method> make_sdca(const Composite& problem, const Rng& rng) {
  return std::make_unique<Sdca>(problem, rng);
}

std::unique_ptr<Method> make_rcd(const Composite& problem, const Rng& rng) {
  return std::make_unique<Rcd>(problem, rng);
}

}  // namespace gossipsim
