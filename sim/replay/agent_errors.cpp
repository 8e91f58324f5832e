#include "sim/replay/agent_errors.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "core/problems/neural.hpp"

namespace gossipsim {

AgentErrors::AgentErrors(const Experiment& experiment, const Process& process)
    : epoch_(experiment, process) {
  draw_rows();
}

void AgentErrors::follow_epoch() {
  if (epoch_.follow()) draw_rows();
}

void AgentErrors::draw_rows() {
  if (!epoch_.minimizer().empty()) return;
  const std::size_t rows = epoch_.problem()->all_rows();
  const auto count = std::clamp<std::size_t>(300'000 / epoch_.problem()->dimension(), 32, 512);
  rows_ = some_rows(rows, count < rows ? count : 0);
  loss_by_size_.clear();
}

double AgentErrors::of(std::span<const double> x) {
  const std::span<const double> optimum = epoch_.minimizer();
  double squares = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double offset = optimum.empty() ? x[j] : x[j] - optimum[j];
    squares += offset * offset;
  }
  if (!optimum.empty() || !std::isfinite(squares)) return squares;
  const auto [known, is_new] = loss_by_size_.try_emplace(squares);
  if (is_new) known->second = epoch_.problem()->score(false, x, rows_).loss;
  return known->second;
}

double AgentErrors::in(const Sample& sample, const Experiment& experiment) {
  if (experiment.optimum) return sample.error;
  const Columns columns = columns_with(experiment.recording.added_columns());
  return std::ranges::find(columns, Column::Needs::kData, &Column::needs)->of(sample);
}

}  // namespace gossipsim
