#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/costs/row_loss.hpp"
#include "core/data/libsvm.hpp"
#include "core/problems/regression.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim::testing {

using Values = std::vector<double>;

/// A regression on a plain table, computed straight from the formulas.
struct RegressionTwin {
  Loss loss;
  std::vector<Values> rows;
  Values labels;

  static RegressionTwin random(Loss loss, int rows, int features, double density, Rng& rng) {
    RegressionTwin twin{loss, std::vector<Values>(rows, Values(features)), {}};
    for (Values& row : twin.rows) {
      for (double& cell : row) cell = rng.chance(density) ? std::round(8 * rng.normal()) / 8 : 0;
      twin.labels.push_back(rng.chance(0.5) ? 1 : -1);
    }
    return twin;
  }

  TextFile as_libsvm() const {
    TextFile file{"twin", ""};
    for (std::size_t i = 0; i < rows.size(); ++i) {
      file.content += "\n" + std::to_string(labels[i]);
      for (std::size_t j = 0; j < rows[i].size(); ++j) {
        if (rows[i][j] == 0 && j + 1 < rows[i].size()) continue;
        file.content += " " + std::to_string(j + 1) + ":" + std::to_string(rows[i][j]);
      }
    }
    return file;
  }

  std::unique_ptr<Problem> problem(std::size_t agents, double l1, double l2) const {
    return problem_from(as_libsvm(), loss, agents, l1, l2);
  }

  /// As one agent holds it.
  RowLoss row_loss() const {
    Remarks remarks;
    const Dataset data = read_libsvm(as_libsvm(), remarks);
    RowLoss all(loss, data, plain_order<std::uint32_t>(data.rows()));
    all.copy_for_speed(data);
    return all;
  }

  static std::unique_ptr<Problem> problem_from(const TextFile& file, Loss loss, std::size_t agents,
                                               double l1, double l2) {
    Remarks remarks;
    const auto data = std::make_shared<const Dataset>(read_libsvm(file, remarks));
    Rng rng(1, 0, Purpose::kSplit);
    return make_regression(loss, data, deal_rows(data->labels, agents, {}, rng), l1, l2);
  }

  /// Of the loss of the first `count` rows.
  Values gradient(const Values& x, std::size_t count) const {
    Values sum(x.size());
    for (std::size_t i = 0; i < count; ++i) {
      double z = 0;
      for (std::size_t j = 0; j < x.size(); ++j) z += rows[i][j] * x[j];
      const double b = labels[i];
      const double slope = loss == Loss::kSquared ? z - b : -b / (1 + std::exp(b * z));
      for (std::size_t j = 0; j < x.size(); ++j) sum[j] += slope * rows[i][j];
    }
    return sum;
  }
};

/// The length of the shortest vector in gradient + l1 ∂‖x‖₁.
inline double stationarity(const Values& x, const Values& gradient, double l1) {
  double squares = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double entry =
        x[j] == 0 ? std::fdim(std::abs(gradient[j]), l1) : gradient[j] + std::copysign(l1, x[j]);
    squares += entry * entry;
  }
  return std::sqrt(squares);
}

inline Values normal_values(std::size_t count, Rng& rng) {
  Values values(count);
  for (double& value : values) value = rng.normal();
  return values;
}

}  // namespace gossipsim::testing
