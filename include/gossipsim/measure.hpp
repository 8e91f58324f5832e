#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include <gossipsim/common.hpp>

namespace gossipsim::api {

class Protocol;
class RoundProtocol;

/// A run at one sample, seen from outside. It is valid only during the call that it is passed to.
class Observation {
 public:
  virtual double time() const = 0;
  /// 1 for a solver on one machine.
  virtual std::size_t agents() const = 0;
  /// Valid until the next call of it.
  virtual Eigen::Map<const Vector> estimate(std::size_t agent) const = 0;
  virtual Eigen::Map<const Vector> mean() const = 0;
  /// Empty with `reference: false`.
  virtual Eigen::Map<const Vector> optimum() const = 0;
  /// Of the problem, for a measure of its own; else empty.
  virtual const Values& parameters() const = 0;
  /// The object that is this agent, in a method of your own of that kind; else null.
  virtual const Protocol* protocol(std::size_t /*agent*/) const { return nullptr; }
  virtual const RoundProtocol* round_protocol(std::size_t /*agent*/) const { return nullptr; }

 protected:
  ~Observation() = default;
};

enum class Better { kLower, kHigher };

/// A column of the results, with statistics, figures, targets and tuning like any other. All
/// threads call `of`.
struct MeasureType {
  std::string name;  ///< Lower-case letters, digits and underscores.
  std::function<double(const Observation&)> of;
  Better better = Better::kLower;
};

}  // namespace gossipsim::api
