#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/costs/row_loss.hpp"
#include "core/problems/problem.hpp"
#include "core/solvers/newton.hpp"
#include "core/solvers/row_newton.hpp"

namespace gossipsim {

/// f_v = losses[v] + ½ l2_share ‖x‖² and g_v = l1_share ‖x‖₁ in the box. The losses and the box
/// must outlive it.
class RegressionCosts final : public LocalCosts {
 public:
  RegressionCosts(const std::vector<RowLoss>& losses, double l1_share, double l2_share,
                  const Box& box);

  double value(AgentIndex agent, std::span<const double> x) override;
  void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) override;
  void prox(AgentIndex agent, double step, std::span<const double> point,
            std::span<double> x) override;
  void prox_penalty(AgentIndex agent, double step, std::span<double> x) override;
  std::unique_ptr<BatchGradients> batch_gradients(bool is_saga) override;

 private:
  struct Solvers {
    explicit Solvers(const RowLoss& loss);

    std::uint64_t passes() const { return newton.passes() + (by_rows ? by_rows->passes() : 0); }
    bool minimize();

    Newton newton;
    std::optional<RowNewton> by_rows;
  };

  const std::vector<RowLoss>& losses_;
  double l1_share_;
  double l2_share_;
  const Box& box_;
  std::vector<std::unique_ptr<Solvers>> solvers_;  ///< Made at an agent's first prox.
  std::vector<double> touched_x_;
  std::vector<double> touched_gradient_;
  std::vector<double> slopes_;
};

}  // namespace gossipsim
