#include "sim/theory/idle_part.hpp"

#include <cmath>

#include <Eigen/SparseLU>

#include "core/algebra/lanczos.hpp"

namespace gossipsim {
namespace {

constexpr int kMostRepeats = 12;

// Whether the jumps change what `reading` sees of `state` by no more than rounding. For one row of
// the state after another, if the reading is empty.
bool is_steady(const LinearSystem& system, const Eigen::VectorXd& state,
               const Eigen::VectorXd& reading) {
  const bool by_rows = reading.size() == 0;
  double variance = 0;
  double scale = 0;
  for (const LinearSystem::Coupling& pair : system.couplings) {
    if (by_rows && pair.row != pair.other_row) continue;
    variance += pair.weight * state[pair.column] * state[pair.other_column] *
                (by_rows ? 1 : reading[pair.row] * reading[pair.other_row]);
    scale += std::abs(pair.weight);
  }
  const double size =
      state.lpNorm<Eigen::Infinity>() * (by_rows ? 1 : reading.lpNorm<Eigen::Infinity>());
  return variance <= 1e-14 * scale * size * size;
}

}  // namespace

struct IdlePart::Factors {
  Eigen::SparseLU<LinearSystem::Sparse> lu;
};

// ε (ε − D)⁻¹ keeps what is idle and shrinks all that is faster than ε. A smaller ε needs fewer
// repeats, but rounds worse.
IdlePart::IdlePart(const LinearSystem& system) : factors_(std::make_unique<Factors>()) {
  LinearSystem::Sparse identity(system.size(), system.size());
  identity.setIdentity();
  const Eigen::VectorXd noise = fixed_noise(system.size());
  for (const double share : {1e-5, 1e-7, 1e-9}) {
    shift_ = share * system.pace();
    factors_->lu.compute(shift_ * identity - system.drift);
    if (factors_->lu.info() != Eigen::Success) continue;
    Eigen::MatrixXd state = noise;
    for (int repeats = 1; repeats <= kMostRepeats; ++repeats) {
      const Eigen::MatrixXd next = shift_ * factors_->lu.solve(state);
      if ((next - state).norm() <= 1e-14 / share * (noise.norm() + state.norm())) {
        repeats_ = repeats;
        return;
      }
      state = next;
    }
  }
}

IdlePart::~IdlePart() = default;

Eigen::MatrixXd IdlePart::of(Eigen::MatrixXd states) const {
  for (int repeat = 0; repeat < repeats_; ++repeat) {
    const Eigen::MatrixXd solved = factors_->lu.solve(states);
    states = shift_ * solved;
  }
  return states;
}

Eigen::VectorXd IdlePart::read_by(Eigen::VectorXd reading) const {
  for (int repeat = 0; repeat < repeats_; ++repeat) {
    const Eigen::VectorXd solved = factors_->lu.transpose().solve(reading);
    reading = shift_ * solved;
  }
  return reading;
}

double IdlePart::work() const {
  return repeats_ * static_cast<double>(factors_->lu.nnzL() + factors_->lu.nnzU());
}

Eigen::MatrixXd moving_start(const LinearSystem& system, const IdlePart& idle) {
  Eigen::MatrixXd moving = system.start - idle.of(system.start);
  // Again, for what rounding has left of a large idle part.
  return moving - idle.of(moving);
}

bool rests_at_optimum(const LinearSystem& system, const IdlePart& idle) {
  if (!idle.is_known()) return false;
  const Eigen::MatrixXd rest = system.start - moving_start(system, idle);
  const Eigen::MatrixXd error_at_rest = system.errors * rest;
  if (!(error_at_rest.stableNorm() <= 1e-9 * system.start.topRows(system.constants).stableNorm()))
    return false;
  Eigen::VectorXd stirred = fixed_noise(system.size());
  stirred.head(system.constants).setZero();
  const Eigen::VectorXd any_rest = (rest * fixed_noise(rest.cols())).stableNormalized();
  // No jump moves a state that is at rest, and none changes the errors that it will have there.
  return is_steady(system, any_rest + idle.of(stirred.normalized()), {}) &&
         is_steady(system, stirred,
                   idle.read_by(system.errors.transpose() * fixed_noise(system.errors.rows())));
}

}  // namespace gossipsim
