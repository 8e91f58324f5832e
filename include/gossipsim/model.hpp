#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <gossipsim/common.hpp>
#include <gossipsim/measure.hpp>

namespace gossipsim::api {

/// Some rows of the data, and their labels. They are valid only during the call.
using Features =
    Eigen::Map<const Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>>;
using Labels = Eigen::Map<const Vector>;

/// A loss that is summed over rows of data, of which it is given at least one. All threads call the
/// same object.
class Model {
 public:
  virtual ~Model() = default;

  virtual double value(const ConstView& x, const Features& features,
                       const Labels& labels) const = 0;
  virtual void gradient(const ConstView& x, const Features& features, const Labels& labels,
                        View out) const = 0;
  /// Each row's class, for `test_accuracy`.
  virtual std::optional<Vector> predict(const ConstView& /*x*/,
                                        const Features& /*features*/) const {
    return std::nullopt;
  }
  /// A Lipschitz constant of the gradient on these rows. Without one, it is estimated.
  virtual std::optional<double> smoothness(const Features& /*features*/) const {
    return std::nullopt;
  }
};

/// A `type` of `problem`. It also takes the keys of `logistic`, and `dimension`.
struct ModelType {
  std::string name;
  std::string help;
  std::vector<Parameter> parameters;
  std::function<std::unique_ptr<Model>(const Values&)> make;
  /// Only then is the optimum solved for.
  bool convex = false;
  std::vector<MeasureType> measures = {};
};

}  // namespace gossipsim::api
