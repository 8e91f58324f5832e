#include "core/costs/loss.hpp"

#include <cstddef>

#include <Eigen/Core>

#include "core/support/packet.hpp"

namespace gossipsim {
namespace {

using Few = Eigen::Array<double, kPacketSize, 1>;

// Beyond it the slope would be subnormal, and slow to compute with.
constexpr double kLargestMargin = 700;

// A last, short packet goes the same way, so that no slope depends on its place.
[[gnu::always_inline]] inline void logistic_slopes(double* values, const double* labels,
                                                   std::size_t count) {
  Few label = Few::Zero();
  Few margin = Few::Zero();
  for (std::size_t i = 0; i < count; ++i) {
    label.data()[i] = labels[i];
    margin.data()[i] = values[i];
  }
  margin *= label;
  const Few slope = -label / (1 + margin.exp());
  for (std::size_t i = 0; i < count; ++i)
    values[i] = margin.data()[i] > kLargestMargin ? 0 : slope.data()[i];
}

}  // namespace

void turn_into_slopes(Loss loss, std::span<double> predictions, const double* labels) {
  const std::size_t count = predictions.size();
  if (loss == Loss::kSquared) {
    for (std::size_t i = 0; i < count; ++i) predictions[i] -= labels[i];
    return;
  }
  std::size_t done = 0;
  for (; done + kPacketSize <= count; done += kPacketSize)
    logistic_slopes(&predictions[done], labels + done, kPacketSize);
  if (done < count) logistic_slopes(&predictions[done], labels + done, count - done);
}

}  // namespace gossipsim
