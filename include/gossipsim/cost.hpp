#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <gossipsim/common.hpp>
#include <gossipsim/measure.hpp>

namespace gossipsim::api {

/// One agent's smooth convex cost f. Its prox and the network's optimum are found numerically. All
/// threads call the same object.
class Cost {
 public:
  virtual ~Cost() = default;

  virtual double value(const ConstView& x) const = 0;
  /// out = ∇f(x).
  virtual void gradient(const ConstView& x, View out) const = 0;
  /// A Lipschitz constant of ∇f.
  virtual double smoothness() const = 0;
  /// A strong-convexity constant. Unless some agent has one above 0, the optimum has no
  /// certificate.
  virtual double convexity() const { return 0; }
};

/// A cost that knows its own prox. That is used unless the problem has a penalty or bounds.
class ProximalCost : public Cost {
 public:
  /// out = prox[step f](point).
  virtual void prox(double step, const ConstView& point, View out) const = 0;
};

/// Whose cost is wanted.
struct CostRequest {
  std::size_t agent;  ///< From 0.
  std::size_t agents;
  std::size_t dimension;
  /// Draws from (0, 1), by the scenario's seed. Valid only during `make`.
  std::function<double()> uniform;
  /// With `problem.change`, how many periods have passed. The draws are the same in each.
  std::size_t epoch = 0;
};

/// A `type` of `problem`. It also takes the keys `dimension`, `l1`, `bounds`, `start`,
/// `optimum`, `reference` and `change`.
struct ProblemType {
  std::string name;
  std::string help;
  std::vector<Parameter> parameters;
  std::function<std::unique_ptr<Cost>(const CostRequest&, const Values&)> make;
  std::vector<MeasureType> measures = {};
};

}  // namespace gossipsim::api
