#pragma once

#include <memory>

#include "sim/theory/linear_system.hpp"

namespace gossipsim {

/// The part of a state that the mean drift D leaves as it is: where the mean would come to rest.
class IdlePart {
 public:
  explicit IdlePart(const LinearSystem& system);
  IdlePart(const IdlePart&) = delete;
  IdlePart& operator=(const IdlePart&) = delete;
  ~IdlePart();

  /// False if the mean does not come to rest, or too slowly to tell. Nothing else applies then.
  bool is_known() const { return repeats_ > 0; }
  /// Of each column.
  Eigen::MatrixXd of(Eigen::MatrixXd states) const;
  /// The readings that a row vector will give at rest, as a row vector on the state now.
  Eigen::VectorXd read_by(Eigen::VectorXd reading) const;
  /// The arithmetic that `of` spends on a column, roughly.
  double work() const;

 private:
  struct Factors;

  std::unique_ptr<Factors> factors_;
  double shift_ = 0;
  int repeats_ = 0;
};

/// Whether the error of every run tends to 0 if its moving part does. Then the rest can be left
/// out.
bool rests_at_optimum(const LinearSystem& system, const IdlePart& idle);

/// The start, less its idle part.
Eigen::MatrixXd moving_start(const LinearSystem& system, const IdlePart& idle);

}  // namespace gossipsim
