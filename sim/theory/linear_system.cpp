#include "sim/theory/linear_system.hpp"

#include <algorithm>
#include <cmath>

namespace gossipsim {
namespace {

// An entry's size is that which the first entries to feed it give it.
Eigen::VectorXd typical_sizes(const LinearSystem& system) {
  Eigen::VectorXd sizes = Eigen::VectorXd::Zero(system.size());
  sizes.head(system.constants).setOnes();
  // The estimates have the unit of the constants, even where no constant feeds them.
  for (Eigen::Index entry = system.constants; entry < system.size(); ++entry) {
    if (system.errors.col(entry).nonZeros() > 0) sizes[entry] = 1;
  }
  const LinearSystem::Sparse feeds = system.drift.cwiseAbs() / system.pace();
  for (bool has_grown = true; has_grown;) {
    const Eigen::VectorXd fed = feeds * sizes;
    has_grown = ((sizes.array() == 0) && (fed.array() > 0)).any();
    sizes = (sizes.array() == 0).select(fed, sizes);
  }
  // Powers of two change no digit.
  for (double& size : sizes) size = std::isnormal(size) ? std::exp2(std::ilogb(size)) : 1;
  return sizes;
}

}  // namespace

double LinearSystem::pace() const {
  const double greatest = Eigen::VectorXd(drift.diagonal()).lpNorm<Eigen::Infinity>();
  return greatest > 0 ? greatest : 1;
}

void LinearSystem::balance() {
  const Eigen::VectorXd sizes = typical_sizes(*this);
  const Eigen::VectorXd inverses = sizes.cwiseInverse();
  start = inverses.asDiagonal() * start;
  drift = inverses.asDiagonal() * drift * sizes.asDiagonal();
  errors = errors * sizes.asDiagonal();
  for (Coupling& pair : couplings) {
    pair.weight *= sizes[pair.column] * inverses[pair.row];
    pair.weight *= sizes[pair.other_column] * inverses[pair.other_row];
  }
}

void LinearSystem::drop_constants() {
  const Eigen::Index rest = size() - constants;
  start = start.bottomRows(rest).eval();
  drift = Sparse(drift.bottomRightCorner(rest, rest));
  errors = Sparse(errors.rightCols(rest));
  std::erase_if(couplings, [this](const Coupling& pair) {
    return std::min(pair.column, pair.other_column) < constants;
  });
  for (Coupling& pair : couplings) {
    for (int* index : {&pair.row, &pair.column, &pair.other_row, &pair.other_column})
      *index -= static_cast<int>(constants);
  }
  constants = 0;
}

}  // namespace gossipsim
