#pragma once

#include <memory>

#include "core/costs/loss.hpp"
#include "core/data/dataset.hpp"
#include "core/data/split.hpp"
#include "core/problems/problem.hpp"

namespace gossipsim {

/// F(x) = Σ_i loss(a_iᵀx, b_i) + l1 ‖x‖₁ + ½ l2 ‖x‖². Each agent holds the rows of its share and
/// 1/N of each penalty. The logistic loss needs labels of −1 and +1, and softmax classes from 0.
/// The problem must outlive the LocalCosts that it hands out. Throws InputError, without a place,
/// if the data's squares overflow.
std::unique_ptr<Problem> make_regression(Loss loss, const std::shared_ptr<const Dataset>& data,
                                         const Shares& shares, double l1, double l2, Box box = {});

}  // namespace gossipsim
