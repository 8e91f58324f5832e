#include "sim/python/arrays.hpp"

#include <array>
#include <stdexcept>
#include <utility>

#include <fmt/format.h>
#define NPY_NO_DEPRECATED_API NPY_1_7_API_VERSION
#include <numpy/arrayobject.h>

namespace gossipsim::python {
namespace {

PyArrayObject* as_array(nb::handle object) {
  return reinterpret_cast<PyArrayObject*>(object.ptr());
}

double* data_of(nb::handle array) { return static_cast<double*>(PyArray_DATA(as_array(array))); }

nb::object empty_array(int axes, std::array<npy_intp, 2> shape) {
  PyObject* array = PyArray_SimpleNew(axes, shape.data(), NPY_DOUBLE);
  if (array == nullptr) throw nb::python_error();
  return nb::steal(array);
}

[[noreturn]] void refuse_type(const char* what, const char* kind, nb::handle value) {
  PyErr_Format(PyExc_TypeError, "%s must be %s; got %.80R", what, kind, value.ptr());
  throw nb::python_error();
}

bool is_ready(nb::handle value) {
  return PyArray_CheckExact(value.ptr()) && PyArray_TYPE(as_array(value)) == NPY_DOUBLE &&
         PyArray_ISCARRAY_RO(as_array(value));
}

// In two steps, since NumPy would make a NaN of None, and a number of a numeral.
nb::object converted(nb::handle value, const char* what) {
  const nb::object any = nb::steal(PyArray_FROM_O(value.ptr()));
  if (!any.is_valid()) throw nb::python_error();
  if (!PyArray_ISNUMBER(as_array(any)) || PyArray_ISCOMPLEX(as_array(any)))
    refuse_type(what, "an array of real numbers", value);
  PyObject* array =
      PyArray_FROM_OTF(any.ptr(), NPY_DOUBLE, NPY_ARRAY_IN_ARRAY | NPY_ARRAY_FORCECAST);
  if (array == nullptr) throw nb::python_error();
  return nb::steal(array);
}

}  // namespace

void load_numpy() {
  if (PyArray_ImportNumPyAPI() < 0) throw nb::python_error();
}

NewArray::NewArray(std::size_t size)
    : object(empty_array(1, {static_cast<npy_intp>(size)})),
      numbers(data_of(object), static_cast<Eigen::Index>(size)) {}

NewArray::NewArray(std::size_t rows, std::size_t columns)
    : object(empty_array(2, {static_cast<npy_intp>(rows), static_cast<npy_intp>(columns)})),
      numbers(data_of(object), static_cast<Eigen::Index>(rows * columns)) {}

nb::object array_of(const Eigen::Map<const api::Vector>& vector) {
  NewArray array(vector.size());
  array.numbers = vector;
  return std::move(array.object);
}

GivenVector::GivenVector(nb::handle value, std::size_t size, const char* what,
                         const char* size_name)
    : array_(is_ready(value) ? nb::borrow(value) : converted(value, what)) {
  if (PyArray_NDIM(as_array(array_)) <= 1 && std::cmp_equal(numbers().size(), size)) return;
  throw std::invalid_argument(fmt::format("{} has the shape {}, but {} is {}", what,
                                          nb::repr(array_.attr("shape")).c_str(), size_name, size));
}

Eigen::Map<const api::Vector> GivenVector::numbers() const {
  return {data_of(array_),
          PyArray_NDIM(as_array(array_)) == 0 ? 1 : PyArray_DIM(as_array(array_), 0)};
}

double number_of(nb::handle value, const char* what) {
  if (PyFloat_Check(value.ptr())) return PyFloat_AsDouble(value.ptr());
  if (PyArray_Check(value.ptr()) && PyArray_SIZE(as_array(value)) == 1)
    return *data_of(converted(value, what));
  double number = 0;
  if (PyArray_IsScalar(value.ptr(), ComplexFloating) || !nb::try_cast(value, number))
    refuse_type(what, "one real number", value);
  return number;
}

}  // namespace gossipsim::python
