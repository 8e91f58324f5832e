#pragma once

#include <cstdint>
#include <vector>

namespace gossipsim {

/// A weighted sum of unknowns. As a protocol's `Vec`, it makes the handlers spell out the linear
/// maps that they apply.
class LinearForm {
 public:
  struct Term {
    std::uint64_t unknown;
    double weight;

    bool operator==(const Term&) const = default;
  };

  /// While this is set, every form that is made without arguments enters itself. That finds the
  /// vectors in a protocol's structs.
  static std::vector<const LinearForm*>*& census();

  LinearForm();
  /// In any order, and with repeats.
  explicit LinearForm(std::vector<Term> terms);
  // Not inline: their copies in every caller would slow the build.
  LinearForm(const LinearForm& other);
  LinearForm(LinearForm&& other) noexcept;
  LinearForm& operator=(const LinearForm& other);
  LinearForm& operator=(LinearForm&& other) noexcept;
  ~LinearForm();
  static LinearForm of(std::uint64_t unknown);

  /// By unknown, each once.
  const std::vector<Term>& terms() const { return terms_; }
  bool operator==(const LinearForm&) const = default;

  LinearForm& operator+=(const LinearForm& other);
  LinearForm& operator-=(const LinearForm& other) { return *this += -other; }
  LinearForm& operator*=(double factor);
  LinearForm& operator/=(double divisor) { return *this *= 1 / divisor; }
  LinearForm operator-() const;

 private:
  void combine();

  std::vector<Term> terms_;
};

LinearForm operator+(LinearForm a, const LinearForm& b);
LinearForm operator-(LinearForm a, const LinearForm& b);
LinearForm operator*(double factor, LinearForm form);
LinearForm operator*(LinearForm form, double factor);
LinearForm operator/(LinearForm form, double divisor);

}  // namespace gossipsim
