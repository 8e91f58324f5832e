#pragma once

#include <string>

#include "core/costs/row_loss.hpp"
#include "core/solvers/certificate.hpp"

namespace gossipsim {

struct ReferenceSolution {
  Vector x;  ///< One entry for each of the loss's columns.
  Certificate certificate;
  std::string warning;  ///< Empty unless the solve fell short, or no minimizer exists.
};

/// Minimizes loss + l1 ‖x‖₁ + ½ l2 ‖x‖² in a bounded number of steps. The box is on the loss's
/// columns.
ReferenceSolution solve_reference(const RowLoss& loss, double l1, double l2, Box box);

}  // namespace gossipsim
