#include "core/costs/gram_spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>

#include "core/algebra/eigenvalues.hpp"
#include "core/algebra/lanczos.hpp"
#include "core/support/stable_order.hpp"

namespace gossipsim {
namespace {

constexpr Index kLargestExactOrder = 400;

// From a random start, k Lanczos steps fall short by a fraction e with probability below
// 1.65 √n exp(−(2k − 1) √e) (Kuczyński and Woźniakowski): here, 2e-13 √n.
constexpr Index kLanczosSteps = 150;
constexpr double kLanczosMargin = 1.01;

double lanczos_estimate(const Matrix& a) {
  const auto add_product = [&a](const Vector& x, Vector& out) {
    for (Index row = 0; row < a.rows(); ++row) a.add_row(row, a.dot(row, x.data()), out.data());
  };
  return Lanczos(add_product, fixed_noise(a.columns()), kLanczosSteps).largest();
}

}  // namespace

GramSpectrum gram_spectrum(const ScaledMatrix& b) {
  const Index rows = b.matrix.rows();
  const Index columns = std::ssize(b.columns);
  const Index order = std::min(rows, columns);
  if (order == 0) return {};
  Eigen::MatrixXd gram(order, order);
  if (columns <= rows) {
    GramBuilder().of_columns(b, {gram.data(), order, order});
  } else {
    GramBuilder().of_rows(b, {gram.data(), order, order});
  }
  const double growth = 8 * std::sqrt(static_cast<double>(rows + columns));
  const Vector values = symmetric_eigenvalues(gram);
  return {values, growth * std::numeric_limits<double>::epsilon() * values[order - 1]};
}

GramBounds gram_bounds(const Matrix& a) {
  const Index order = std::min(a.rows(), a.columns());
  if (order == 0) return {};
  if (order > kLargestExactOrder) return {0, kLanczosMargin * lanczos_estimate(a)};
  const auto all = plain_order<Index>(a.columns());
  const auto [values, rounding] =
      gram_spectrum({a, Vector::Ones(a.rows()), Vector::Ones(a.columns()), all});
  const double least = order == a.columns() ? std::max(values[0] - rounding, 0.0) : 0;
  return {least, values[order - 1] + rounding};
}

}  // namespace gossipsim
