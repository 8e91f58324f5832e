// Message as Python sees it. Every delivery reads its members, so they are plain getters, which are
// quicker than nanobind's properties.

#include <array>
#include <cstddef>
#include <stdexcept>

#include "sim/python/loans.hpp"

namespace gossipsim::python {
namespace {

template <auto member>
nb::object plain_member(LentMessage& self) {
  return nb::cast(self.operator->()->*member);
}

nb::object vectors_of(LentMessage& self) {
  const auto& vectors = self->vectors;
  if (self.vectors.is_valid()) return self.vectors;
  nb::object all = nb::steal(PyTuple_New(static_cast<Py_ssize_t>(vectors.size())));
  if (!all.is_valid()) throw nb::python_error();
  for (std::size_t i = 0; i < vectors.size(); ++i)
    PyTuple_SetItem(all.ptr(), static_cast<Py_ssize_t>(i), array_of(vectors[i]).release().ptr());
  return self.vectors = all;
}

template <nb::object (*read)(LentMessage&)>
PyObject* get_member(PyObject* self, void* /*closure*/) {
  try {
    if (!nb::inst_ready(self)) throw std::logic_error("only the engine makes messages");
    return read(*nb::inst_ptr<LentMessage>(self)).release().ptr();
  } catch (nb::python_error& error) {
    error.restore();
  } catch (const std::logic_error& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  }
  return nullptr;
}

}  // namespace

void bind_message(nb::module_& module) {
  using api::Message;
  static std::array<PyGetSetDef, 6> members{{
      {"link", get_member<plain_member<&Message::link>>, nullptr, "The link that it came by."},
      {"kind", get_member<plain_member<&Message::kind>>, nullptr, "As it was sent."},
      {"number", get_member<plain_member<&Message::number>>, nullptr, "As it was sent."},
      {"stamp", get_member<plain_member<&Message::stamp>>, nullptr,
       "Above 0, and larger for a message that was sent later."},
      {"vectors", get_member<vectors_of>, nullptr,
       "The vectors that were sent. They are yours to keep."},
  }};
  static std::array<PyType_Slot, 2> slots{{{Py_tp_getset, members.data()}}};
  const nb::class_<LentMessage> message(module, "Message",
                                        "What has arrived. It is valid only in on_message.",
                                        nb::type_slots(slots.data()));
}

}  // namespace gossipsim::python
