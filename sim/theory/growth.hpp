#pragma once

#include <functional>
#include <optional>

#include <Eigen/Core>

namespace gossipsim {

/// The limit of log ‖Gᵏ x‖ / k, for the linear map G that `apply` applies in place; −∞ if x dies
/// out. Nothing if it has not settled when `apply` returns false, or if x is too long for memory.
std::optional<double> log_growth(const std::function<bool(Eigen::VectorXd&)>& apply,
                                 Eigen::VectorXd x);

}  // namespace gossipsim
