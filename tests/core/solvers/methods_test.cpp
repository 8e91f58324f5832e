// The papers' reductions, and each method against a plain transcription of its paper.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/data/matrix_operations.hpp"
#include "core/solvers/methods/chambolle_pock.hpp"
#include "core/solvers/methods/coordinate_descent.hpp"
#include "core/solvers/methods/minibatch.hpp"
#include "core/solvers/methods/splitting.hpp"
#include "tests/support/catch.hpp"

namespace gossipsim {
namespace {

using Dense = Eigen::MatrixXd;

Dense random_dense(Index rows, Index columns, std::uint64_t seed) {
  Rng rng(seed, 0, Purpose::kData);
  Dense a(rows, columns);
  for (double& entry : a.reshaped()) entry = rng.normal();
  return a;
}

std::shared_ptr<Matrix> as_matrix(const Dense& a) {
  std::vector<double> values;
  for (Index row = 0; row < a.rows(); ++row) {
    for (Index column = 0; column < a.cols(); ++column) values.push_back(a(row, column));
  }
  return std::make_shared<Matrix>(a.rows(), a.cols(), std::move(values));
}

Composite lasso(const Dense& a, const Vector& b, double l1) {
  return {std::make_shared<SmoothTerm>(SmoothTerm::Definition{as_matrix(a), b}), {l1}};
}

Vector times(const Dense& a, const Vector& x) { return a.lazyProduct(x); }
Vector lasso_gradient(const Dense& a, const Vector& b, const Vector& x) {
  return times(a.transpose(), times(a, x) - b);
}
Vector shrunk(const Vector& x, double amount) {
  return x.array().sign() * (x.array().abs() - amount).max(0);
}
Vector clipped(const Vector& y, double radius) { return y.cwiseMax(-radius).cwiseMin(radius); }

// By Gauss-Jordan elimination, for a positive definite matrix.
Vector solved(Dense a, Vector b) {
  for (Index pivot = 0; pivot < a.rows(); ++pivot) {
    for (Index row = 0; row < a.rows(); ++row) {
      const double factor = row == pivot ? 0 : a(row, pivot) / a(pivot, pivot);
      a.row(row) -= factor * a.row(pivot);
      b[row] -= factor * b[pivot];
    }
  }
  return b.cwiseQuotient(a.diagonal());
}

Vector after(Method& method, int steps) {
  for (; steps > 0; --steps) method.step();
  REQUIRE(method.x().norm() > 0.01);
  return method.x();
}

const Dense kA = random_dense(9, 6, 1);
const Vector kB = random_dense(9, 1, 2);
const AdmmdsSteps kSteps{{0.01, 0.03}, {0.5, 2, 0.5}, 1};

TEST_CASE("a wide gradient in blocks equals the plain formula") {
  const Dense a = random_dense(11, 67, 3);
  const Vector b = random_dense(11, 1, 4);
  const Vector x = random_dense(67, 1, 5);
  Vector gradient;
  lasso(a, b, 0).f->gradient(x, gradient);
  CHECK((gradient - lasso_gradient(a, b, x)).norm() < 1e-11);
}

TEST_CASE("PDSDS is algorithm 2 of Wen et al., with relaxation") {
  const Dense d = random_dense(4, 6, 6);
  Composite problem = lasso(kA, kB, 0.3);
  problem.coupled = {std::make_shared<GroupNorm>(0.2, 1), as_matrix(d)};
  Vector x = Vector::Zero(6);
  Vector y = Vector::Zero(4);
  for (int k = 0; k < 30; ++k) {
    const double tau = kSteps.tau.at(k);
    const Vector next_y = clipped(y + kSteps.mu.at(k) * times(d, x), 0.2);
    x += 0.8 * (shrunk(x - tau * (lasso_gradient(kA, kB, x) + times(d.transpose(), 2 * next_y - y)),
                       0.3 * tau) -
                x);
    y += 0.8 * (next_y - y);
  }
  CHECK((after(*make_pdsds(problem, kSteps.tau, kSteps.mu, 0.8), 30) - x).norm() < 1e-13);
}

TEST_CASE("ADMMDS+ is steps (a) to (d) of algorithm 3") {
  Dense d(12, 6);
  d << Dense::Identity(6, 6), Dense(Vector::LinSpaced(6, 0.5, 2).asDiagonal());
  Composite problem = lasso(kA, kB, 0.3);
  problem.coupled = {std::make_shared<GroupNorm>(0.2, 1), as_matrix(d)};
  Vector x = Vector::Zero(6);
  Vector y = Vector::Zero(12);
  for (int k = 0; k < 30; ++k) {
    const double tau = kSteps.tau.at(k);
    const double mu = kSteps.mu.at(k);
    const Vector z = shrunk(times(d, x) + mu * y, 0.2 * mu);
    y += (times(d, x) - z) / mu;
    const Vector u = (1 - tau / mu) * times(d, x) + tau / mu * z;
    x = shrunk(times(d.transpose(), u - tau * y) - tau * lasso_gradient(kA, kB, x), 0.3 * tau)
            .cwiseQuotient(d.colwise().squaredNorm().transpose());
  }
  CHECK((after(*make_admmds(problem, kSteps), 30) - x).norm() < 1e-13);
  problem.coupled.matrix = as_matrix(kA);
  CHECK_THROWS_WITH(make_admmds(problem, kSteps), contains("orthogonal"));
}

TEST_CASE("ADMMDS+ with h = 0 is forward-backward") {
  Composite problem = lasso(kA, kB, 0.3);
  const Vector expected = after(*make_forward_backward(problem, kSteps.tau, 1), 20);
  problem.coupled = CoupledTerm::l1_norm(0, 6);
  CHECK((after(*make_admmds(problem, kSteps), 20) - expected).norm() < 1e-14);
}

// The indicator of "all three blocks are equal". The prox of its conjugate takes out their mean.
class Consensus final : public Coupling {
 public:
  double dual_prox(Index j, double /*sigma*/, const Vector& point) const override {
    return point[j] - (point[j % 6] + point[j % 6 + 6] + point[j % 6 + 12]) / 3;
  }
  double value(const Vector& /*y*/) const override { return 0; }
};

// Three batches of three rows each.
class RowBatches final : public LocalCosts {
 public:
  double value(AgentIndex n, std::span<const double> x) override {
    return (kA.middleRows(3 * n, 3) * as_vector(x) - kB.segment(3 * n, 3)).squaredNorm() / 2;
  }
  void gradient(AgentIndex n, std::span<const double> x, std::span<double> out) override {
    Eigen::Map<Vector>(out.data(), 6) = lasso_gradient(
        kA.middleRows(3 * n, 3), kB.segment(3 * n, 3), Eigen::Map<const Vector>(x.data(), 6));
  }
  void prox(AgentIndex, double, std::span<const double>, std::span<double>) override {
    FAIL("these methods need no prox of f");
  }
  void prox_penalty(AgentIndex /*n*/, double step, std::span<double> x) override {
    soft_threshold(x, 0.1 * step);
  }
};

TEST_CASE("algorithm 4 is ADMMDS+ on the consensus problem") {
  Dense blocks = Dense::Zero(9, 18);
  for (Index n = 0; n < 3; ++n) blocks.block(3 * n, 6 * n, 3, 6) = kA.middleRows(3 * n, 3);
  Composite problem = lasso(blocks, kB, 0.1);
  problem.coupled = {std::make_shared<Consensus>(), as_matrix(Dense::Identity(18, 18))};
  const Vector stacked = after(*make_admmds(problem, kSteps), 25);
  const Vector mean = stacked.reshaped(6, 3).rowwise().mean();
  CHECK((after(*make_minibatch_admmds({std::make_unique<RowBatches>(), 3, 6}, kSteps), 25) - mean)
            .norm() < 1e-13);
}

TEST_CASE("SMPDSDS moves only the batch that is drawn, by equations (5.5)") {
  Vector x = Vector::Zero(6);  // Of batch 1; the others stay at zero.
  Vector y = x;
  for (int k = 0; k < 25; ++k) {
    const double tau = kSteps.tau.at(k);
    const double mu = kSteps.mu.at(k);
    const Vector next_y = y - y / 3 + (x - x / 3) / mu;
    x = shrunk((1 - 2 * tau / mu) * x -
                   tau * lasso_gradient(kA.middleRows(3, 3), kB.segment(3, 3), x) - tau * y +
                   2 * tau * (x / 3 / mu + y / 3),
               0.1 * tau);
    y = next_y;
  }
  const auto method = make_smpdsds({std::make_unique<RowBatches>(), 3, 6}, kSteps,
                                   std::vector{0.0, 1.0, 0.0}, {1, 0, Purpose::kAlgorithm});
  CHECK((after(*method, 25) - x / 3).norm() < 1e-13);
}

TEST_CASE("Fercoq and Bianchi's algorithm 1 is their algorithm 2 when every m_j = 1") {
  Dense m = Dense::Zero(12, 6);
  for (Index j = 0; j < 12; ++j) m(j, j * 5 % 6) = 0.3 * static_cast<double>(j) - 1;
  Composite problem = lasso(kA, kB, 0.3);
  problem.coupled = {std::make_shared<GroupNorm>(0.2, 3), as_matrix(m)};  // Not separable.
  Rng rng(1, 0, Purpose::kAlgorithm);
  const Vector actual = after(*make_cdpd(problem, 2, 0.95, rng), 200);
  Vector x = Vector::Zero(6);
  Vector y = Vector::Zero(12);
  for (int k = 0; k < 200; ++k) {
    Vector bar_y = y + 2 * times(m, x);
    for (Index j = 0; j < 12; j += 3)
      bar_y.segment(j, 3) /= std::max(1.0, bar_y.segment(j, 3).norm() / 0.2);
    const auto i = static_cast<Index>(rng.below(6));
    const double tau = 0.95 / (kA.col(i).squaredNorm() + 2 * m.col(i).squaredNorm());
    x[i] = shrunk(x - tau * (lasso_gradient(kA, kB, x) + times(m.transpose(), 2 * bar_y - y)),
                  0.3 * tau)[i];
    y = (m.col(i).array() != 0).select(bar_y, y);
  }
  CHECK((actual - x).norm() < 1e-12);
}

TEST_CASE("a sigma for each coordinate gives their algorithm 2 on the svm's dual, with M = I") {
  const std::uint64_t seed = GENERATE(range(1, 9));
  const Vector sigma = (3 * random_dense(6, 1, seed)).array().exp();
  const Box box{Vector::Constant(6, -0.3), Vector::Constant(6, 0.5)};
  const Composite problem{lasso(kA, kB, 0).f,
                          {0, box},
                          {std::make_shared<ZeroConstraint>(), as_matrix(Dense::Ones(1, 6))}};
  Rng rng(seed, 0, Purpose::kAlgorithm);
  const Vector actual = after(*make_cdpd(problem, sigma, 0.95, rng), 200);
  Vector x = Vector::Zero(6);
  Vector y = x;
  for (int k = 0; k < 200; ++k) {
    // h* is the indicator of the constant vectors, and its prox is in the metric of 1/σ.
    const double bar_y = (y.cwiseQuotient(sigma) + x).sum() / sigma.cwiseInverse().sum();
    const auto i = static_cast<Index>(rng.below(6));
    const double tau = 0.95 / (kA.col(i).squaredNorm() + sigma[i]);
    x[i] = box.nearest(i, x[i] - tau * (lasso_gradient(kA, kB, x)[i] + 2 * bar_y - y[i]));
    y[i] = bar_y;
  }
  CHECK((actual - x).norm() < 1e-12);
}

TEST_CASE("Chambolle-Pock on the loss's prox is their algorithm 1 with K = [I; M]") {
  const Index rows = GENERATE(4, 6, 9);
  const double ridge = GENERATE(0.0, 0.7);
  const Dense a = kA.topRows(rows);
  const Dense m = random_dense(4, 6, 6);
  const Vector linear = random_dense(6, 1, 7);
  const Composite problem{
      std::make_shared<SmoothTerm>(SmoothTerm::Definition{.matrix = as_matrix(a),
                                                          .labels = kB.head(rows),
                                                          .weight = 2,
                                                          .ridge = ridge,
                                                          .linear = linear}),
      {0.3},
      {std::make_shared<GroupNorm>(0.2, 1), as_matrix(m)}};
  const double tau = 0.4;
  const double sigma = 0.1;
  const Dense system =
      (1 + tau * ridge) * Dense::Identity(6, 6) + 2 * tau * a.transpose().lazyProduct(a);
  Vector x = Vector::Zero(6);
  Vector ahead = x;
  Vector u = x;
  Vector y = Vector::Zero(4);
  for (int k = 0; k < 30; ++k) {
    u = clipped(u + sigma * ahead, 0.3);
    y = clipped(y + sigma * times(m, ahead), 0.2);
    const Vector next = solved(system, x - tau * (u + times(m.transpose(), y) + linear -
                                                  2 * times(a.transpose(), kB.head(rows))));
    ahead = 2 * next - x;
    x = next;
  }
  CHECK((after(*make_chambolle_pock_on_loss_prox(problem, tau, sigma), 30) - x).norm() < 1e-12);
}

TEST_CASE("differences on the grid round as their matrix does") {
  const auto shape = GENERATE(
      values<std::vector<std::size_t>>({{1}, {7}, {1, 4}, {5, 1}, {3, 4}, {2, 1, 3}, {4, 3, 5}}));
  const CoupledTerm tv = CoupledTerm::total_variation(1, shape);
  const Vector x = random_dense(tv.matrix->columns(), 1, 1);
  Vector actual;
  Vector expected;
  tv.apply(x, actual);
  multiply(*tv.matrix, x, expected);
  CHECK(actual == expected);
  const Vector y = random_dense(tv.matrix->rows(), 1, 2);
  actual = expected = x;
  tv.add_adjoint(0.3, y, actual);
  add_transposed(*tv.matrix, 0.3, y, expected);
  CHECK(actual == expected);
}

TEST_CASE("total variation is isotropic, with forward differences") {
  const CoupledTerm tv = CoupledTerm::total_variation(2, std::vector<std::size_t>{2, 3});
  Vector differences;
  multiply(*tv.matrix, (Vector(6) << 0, 3, 3, 4, 3, 1).finished(), differences);
  CHECK(tv.h->value(differences) == Approx(2 * (5 + 0 + 2 + 1 + 2)));
}

}  // namespace
}  // namespace gossipsim
