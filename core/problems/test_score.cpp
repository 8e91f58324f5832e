#include "core/problems/test_score.hpp"

#include <algorithm>
#include <cmath>

#include "core/costs/softmax.hpp"

namespace gossipsim {

TestScore test_score(std::optional<Loss> loss, const Dataset& test, std::span<const double> x) {
  const Matrix& a = *test.matrix;
  TestScore sum;
  Vector z(test.outputs);
  for (Index row = 0; row < a.rows(); ++row) {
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
  const auto rows = static_cast<double>(a.rows());
  return {sum.loss / rows, std::isnan(sum.loss) ? sum.loss : sum.accuracy / rows};
}

}  // namespace gossipsim
