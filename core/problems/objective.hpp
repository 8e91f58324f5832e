#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace gossipsim {

/// A minimizer, with what its certificate proves.
struct Optimum {
  std::vector<double> x;
  double objective = 0;
  double gap_bound = 0;       ///< F(x) − F* is at most this.
  double distance_bound = 0;  ///< ‖x − x*‖ is at most this; infinite when nothing bounds it.
  bool unique = true;         ///< False when other minimizers cannot be ruled out.
  std::string certificate;    ///< How the bounds were obtained, in a few words.
  std::string warning;        ///< Empty unless the solve fell short, or no minimizer exists.
  bool is_refuted = false;    ///< F was found to be clearly lower elsewhere.
};

/// A convex function F to minimize. Immutable, and shared by all threads.
class Objective {
 public:
  virtual ~Objective() = default;

  virtual std::size_t dimension() const = 0;
  virtual double objective(std::span<const double> x) const = 0;
  /// F(x) − F(reference). Override it where the cancellation of subtracting can be avoided.
  virtual double excess(std::span<const double> x, std::span<const double> reference) const {
    return objective(x) - objective(reference);
  }

  /// A one-machine solve that shares nothing with the runs.
  virtual Optimum solve() const = 0;
};

}  // namespace gossipsim
