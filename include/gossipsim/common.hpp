#pragma once

#include <functional>
#include <limits>
#include <map>
#include <string>

#include <Eigen/Core>

/// What a program may build on. Source written against these headers keeps compiling and working.
namespace gossipsim::api {

using Vector = Eigen::VectorXd;
using ConstView = Eigen::Ref<const Vector>;
using View = Eigen::Ref<Vector>;

/// Every parameter's value, by name.
using Values = std::map<std::string, double>;

class Setting;

/// A number that a scenario may set. It is checked, listed, saved and swept like any other key.
struct Parameter {
  std::string name;
  double fallback = 0;
  std::string help;
  double least = 0;
  double most = std::numeric_limits<double>::infinity();
  /// For a protocol's parameter: makes `auto` the default, in place of `fallback`. It is given the
  /// parameters that are numbers already, which include all before it in the list.
  std::function<double(const Setting&, const Values&)> automatic = {};
};

}  // namespace gossipsim::api
