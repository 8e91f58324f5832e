#include "core/problems/test_score.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "core/costs/softmax.hpp"

namespace gossipsim {

TestScore test_score(std::optional<Loss> loss, const Dataset& test, std::span<const double> x,
                     std::span<const std::uint32_t> rows) {
  const Matrix& a = *test.matrix;
  TestScore sum;
  Vector z(test.outputs);
  const std::size_t count = rows.empty() ? test.rows() : rows.size();
  for (std::size_t place = 0; place < count; ++place) {
    const auto row = static_cast<Index>(rows.empty() ? place : rows[place]);
    const double label = test.labels[row];
    for (Index k = 0; k < z.size(); ++k) z[k] = a.dot(row, x.data() + k * a.columns());
    if (loss == Loss::kSoftmax) {
      sum.loss += softmax::value(z, static_cast<Index>(label));
      const Index guess = std::max_element(z.begin(), z.end()) - z.begin();
      sum.accuracy += guess == static_cast<Index>(label) ? 1 : 0;
      continue;
    }
    if (!loss) z[0] += x.back();
    sum.loss += loss ? loss_value(*loss, z[0], label) : std::max(1 - label * z[0], 0.0);
    sum.accuracy += (z[0] > 0) == (label > 0) ? 1 : 0;
  }
  const auto total = static_cast<double>(count);
  return {sum.loss / total, std::isnan(sum.loss) ? sum.loss : sum.accuracy / total};
}

}  // namespace gossipsim
