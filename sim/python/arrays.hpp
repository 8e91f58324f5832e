#pragma once
// Vectors to and from NumPy, through its C interface: a handler's time goes mostly to making
// arrays.

#include <cstddef>

#include <gossipsim/common.hpp>
#include <nanobind/nanobind.h>

namespace gossipsim::python {

namespace nb = nanobind;

/// Imports NumPy. To be called before the rest.
void load_numpy();

/// A new array. It owns its numbers, so Python may keep it.
struct NewArray {
  explicit NewArray(std::size_t size);
  NewArray(std::size_t rows, std::size_t columns);

  nb::object object;
  Eigen::Map<api::Vector> numbers;
};

nb::object array_of(const Eigen::Map<const api::Vector>& vector);

/// A user's value as a vector of doubles; one number counts as a vector too.
class GivenVector {
 public:
  static constexpr const char* kDimension = "the dimension";

  /// Raises TypeError or ValueError, which name `what`, unless it has `size` real numbers.
  GivenVector(nb::handle value, std::size_t size, const char* what,
              const char* size_name = kDimension);

  Eigen::Map<const api::Vector> numbers() const;

 private:
  nb::object array_;
};

/// Raises TypeError, which names `what`, unless it is one real number.
double number_of(nb::handle value, const char* what);

}  // namespace gossipsim::python
