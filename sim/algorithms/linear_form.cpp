#include "sim/algorithms/linear_form.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <utility>

namespace gossipsim {
namespace {

// What is left of terms that cancel is rounding, and would link entries that have no link.
constexpr double kCancelled = 1e-15;

bool comes_first(const LinearForm::Term& a, const LinearForm::Term& b) {
  return a.unknown < b.unknown;
}

}  // namespace

std::vector<const LinearForm*>*& LinearForm::census() {
  thread_local std::vector<const LinearForm*>* forms = nullptr;
  return forms;
}

LinearForm::LinearForm(const LinearForm& other) = default;
LinearForm::LinearForm(LinearForm&& other) noexcept = default;
LinearForm& LinearForm::operator=(const LinearForm& other) = default;
LinearForm& LinearForm::operator=(LinearForm&& other) noexcept = default;
LinearForm::~LinearForm() = default;

LinearForm LinearForm::of(std::uint64_t unknown) { return LinearForm({Term{unknown, 1}}); }

LinearForm::LinearForm() {
  if (census() != nullptr) census()->push_back(this);
}

LinearForm::LinearForm(std::vector<Term> terms) : terms_(std::move(terms)) {
  std::stable_sort(terms_.begin(), terms_.end(), comes_first);
  combine();
}

void LinearForm::combine() {
  std::size_t kept = 0;
  for (std::size_t at = 0; at < terms_.size();) {
    Term sum{terms_[at].unknown, 0};
    double largest = 0;
    for (; at < terms_.size() && terms_[at].unknown == sum.unknown; ++at) {
      sum.weight += terms_[at].weight;
      largest = std::max(largest, std::abs(terms_[at].weight));
    }
    if (!std::isfinite(sum.weight) || std::abs(sum.weight) > kCancelled * largest)
      terms_[kept++] = sum;
  }
  terms_.resize(kept);
}

LinearForm& LinearForm::operator+=(const LinearForm& other) {
  std::vector<Term> both;
  both.reserve(terms_.size() + other.terms_.size());
  std::merge(terms_.begin(), terms_.end(), other.terms_.begin(), other.terms_.end(),
             std::back_inserter(both), comes_first);
  terms_ = std::move(both);
  combine();
  return *this;
}

LinearForm& LinearForm::operator*=(double factor) {
  for (Term& term : terms_) term.weight *= factor;
  return *this;
}

LinearForm LinearForm::operator-() const { return -1 * *this; }

LinearForm operator+(LinearForm a, const LinearForm& b) { return std::move(a += b); }
LinearForm operator-(LinearForm a, const LinearForm& b) { return std::move(a -= b); }
LinearForm operator*(double factor, LinearForm form) { return std::move(form *= factor); }
LinearForm operator*(LinearForm form, double factor) { return std::move(form *= factor); }
LinearForm operator/(LinearForm form, double divisor) { return std::move(form /= divisor); }

}  // namespace gossipsim
