#include "core/problems/mlp.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/costs/row_sum_costs.hpp"
#include "core/problems/neural.hpp"
#include "core/support/error.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim {
namespace {

class MlpCosts final : public RowSumCosts {
 public:
  MlpCosts(const Layers& layers, const Dataset& data, const Shares& shares, double ridge)
      : network_(Perceptron::make(layers)), data_(data), shares_(shares), ridge_(ridge) {}

  std::size_t rows(AgentIndex agent) const override { return shares_[agent].size(); }

  double value(AgentIndex agent, std::span<const double> x) override {
    touch(rows(agent));
    return network_->evaluate(data_, shares_[agent], x).loss +
           ridge_ / 2 * as_vector(x).squaredNorm();
  }

  void gradient(AgentIndex agent, std::span<const double> x, std::span<double> out) override {
    touch(rows(agent));
    find_gradient(shares_[agent], 1, x, out);
  }

  void ridge_gradient(std::span<const double> x, std::span<double> out) const override {
    as_vector(out) = ridge_ * as_vector(x);
  }

  void add_loss_gradient(AgentIndex agent, std::span<const std::uint32_t> places, double scale,
                         std::span<const double> x, std::span<double> out) override {
    network_->differentiate(data_, rows_at(agent, places), scale, x, out, true);
  }

  void batch_gradient(AgentIndex agent, std::span<const std::uint32_t> places, double scale,
                      std::span<const double> x, std::span<double> out) override {
    find_gradient(rows_at(agent, places), scale, x, out);
  }

  void prox(AgentIndex /*agent*/, double /*step*/, std::span<const double> /*point*/,
            std::span<double> /*x*/) override {
    throw InputError("the method asks for a prox of mlp, which has none, since it is not convex");
  }

  void prox_penalty(AgentIndex /*agent*/, double /*step*/, std::span<double> /*x*/) override {}

 private:
  Perceptron::Rows rows_at(AgentIndex agent, std::span<const std::uint32_t> places) {
    batch_.clear();
    for (const std::uint32_t place : places) batch_.push_back(shares_[agent][place]);
    return batch_;
  }

  // On a large network, a pass over x costs half as much as a small batch's product.
  void find_gradient(Perceptron::Rows rows, double scale, std::span<const double> x,
                     std::span<double> out) {
    if (ridge_ > 0) ridge_gradient(x, out);
    network_->differentiate(data_, rows, scale, x, out, ridge_ > 0);
  }

  std::unique_ptr<Perceptron> network_;
  const Dataset& data_;
  const Shares& shares_;
  double ridge_;
  std::vector<std::uint32_t> batch_;
};

class MlpProblem final : public Problem {
 public:
  MlpProblem(Layers layers, std::shared_ptr<const Dataset> data,
             std::shared_ptr<const Shares> shares, std::shared_ptr<const Dataset> test, double l2)
      : Problem({}),
        layers_(std::move(layers)),
        data_(std::move(data)),
        shares_(std::move(shares)),
        test_(std::move(test)),
        l2_(l2),
        dimension_(static_cast<std::size_t>(layers_.parameters())),
        rows_(rows_in(*shares_)) {}

  std::size_t agents() const override { return shares_->size(); }
  std::size_t rows(AgentIndex agent) const override { return (*shares_)[agent].size(); }
  std::size_t dimension() const override { return dimension_; }
  bool is_neural() const override { return true; }
  double smoothness(AgentIndex agent) const override {
    std::call_once(smoothness_known_, [this] { row_smoothness_ = find_row_smoothness(); });
    return static_cast<double>(rows(agent)) * row_smoothness_ + ridge();
  }
  bool is_smoothness_in_doubt() const override { return true; }
  double convexity(AgentIndex /*agent*/) const override { return 0; }
  Curvature curvature_at(std::span<const double> /*x*/) const override {
    return nominal_curvature(*this);
  }
  std::optional<double> roughest_row(AgentIndex agent) const override { return smoothness(agent); }
  double l1() const override { return 0; }

  double objective(std::span<const double> x) const override {
    return static_cast<double>(rows_.size()) * score(false, x, {}).loss +
           l2_ / 2 * as_vector(x).squaredNorm();
  }

  TestScore score(bool on_test_rows, std::span<const double> x,
                  std::span<const std::uint32_t> places) const override {
    const Dataset& data = on_test_rows ? *test_ : *data_;
    std::vector<std::uint32_t> rows(places.begin(), places.end());
    if (places.empty())
      rows = plain_order<std::uint32_t>(on_test_rows ? data.rows() : rows_.size());
    for (std::uint32_t& row : rows) row = on_test_rows ? row : rows_[row];
    const auto [loss, hits] = Perceptron::make(layers_)->evaluate(data, rows, x);
    const auto count = static_cast<double>(rows.size());
    return {loss / count, std::isnan(loss) ? loss : hits / count};
  }

  Optimum solve() const override { throw InputError("mlp is not convex, and has no optimum"); }

  std::unique_ptr<LocalCosts> local_costs() const override {
    return std::make_unique<MlpCosts>(layers_, *data_, *shares_, ridge());
  }

  std::shared_ptr<const Problem> among(std::span<const AgentIndex> some) const override {
    return make_mlp(layers_, data_, std::make_shared<const Shares>(shares_of(some, *shares_)),
                    test_, share_of(some) * l2_);
  }

 private:
  double ridge() const { return l2_ / static_cast<double>(agents()); }

  double find_row_smoothness() const {
    Vector start(dimension_);
    Rng rng(0, 0, Purpose::kNumerics);
    layers_.draw(rng, as_span(start));
    const std::unique_ptr<Perceptron> network = Perceptron::make(layers_);
    const std::vector<std::uint32_t> places = some_rows(data_->rows(), kRowsForSmoothness);
    const auto gradient = [&](const Vector& x) {
      Vector slope(x.size());
      network->differentiate(*data_, places, 1, as_span(x), as_span(slope), false);
      return slope;
    };
    return row_smoothness(gradient, start);
  }

  Layers layers_;
  std::shared_ptr<const Dataset> data_;
  std::shared_ptr<const Shares> shares_;
  std::shared_ptr<const Dataset> test_;
  double l2_;
  std::size_t dimension_;
  std::vector<std::uint32_t> rows_;  // That the agents hold.
  mutable std::once_flag smoothness_known_;
  mutable double row_smoothness_ = 0;
};

}  // namespace

std::shared_ptr<const Problem> make_mlp(Layers layers, std::shared_ptr<const Dataset> data,
                                        std::shared_ptr<const Shares> shares,
                                        std::shared_ptr<const Dataset> test, double l2) {
  return std::make_shared<const MlpProblem>(std::move(layers), std::move(data), std::move(shares),
                                            std::move(test), l2);
}

}  // namespace gossipsim
