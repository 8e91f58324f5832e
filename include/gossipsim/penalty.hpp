#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <gossipsim/common.hpp>

namespace gossipsim::api {

/// A convex penalty g of the whole network, of which each agent holds 1/N. All threads call the
/// same object.
class Penalty {
 public:
  virtual ~Penalty() = default;

  /// Infinite where x breaks a constraint.
  virtual double value(const ConstView& x) const = 0;
  /// out = prox[step g](point).
  virtual void prox(double step, const ConstView& point, View out) const = 0;
};

/// A `type` of `problem.penalty`.
struct PenaltyType {
  std::string name;
  std::string help;
  std::vector<Parameter> parameters;
  std::function<std::unique_ptr<Penalty>(const Values&)> make;
};

}  // namespace gossipsim::api
