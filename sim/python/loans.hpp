#pragma once
// What Python code is handed for one call. The Python object may outlive the call; what it stands
// for does not.

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>

#include <gossipsim/cost.hpp>
#include <gossipsim/protocol.hpp>

#include "sim/python/arrays.hpp"

namespace gossipsim::python {

template <class Target>
class Lent {
 public:
  Lent(Target& target, const char* noun) : target_(&target), noun_(noun) {}

  Target* operator->() const {
    if (target_ == nullptr) refuse("was kept past the call that it was passed to");
    if (thread_ != std::this_thread::get_id()) refuse("is used from another thread");
    return target_;
  }
  void end() { target_ = nullptr; }

 private:
  [[noreturn]] void refuse(const char* cause) const {
    throw std::logic_error(std::string("this ") + noun_ + " " + cause +
                           "; keep the values that you need instead");
  }

  Target* target_;
  const char* noun_;
  std::thread::id thread_ = std::this_thread::get_id();
};

struct LentAgent : Lent<api::Agent> {
  LentAgent(api::Agent& agent, api::Vector& kept) : Lent(agent, "agent"), last_prox(&kept) {}
  api::Vector* last_prox;  ///< The first guess of the next.
};

struct LentMessage : Lent<const api::Message> {
  explicit LentMessage(const api::Message& message) : Lent(message, "message") {}
  nb::object vectors;  ///< Once they have been asked for.
};

struct LentRound : Lent<api::Round> {
  LentRound(api::Round& round, std::size_t size) : Lent(round, "round"), dimension(size) {}
  std::size_t dimension;
};

struct LentSetting : Lent<const api::Setting> {
  explicit LentSetting(const api::Setting& setting) : Lent(setting, "setting") {}
};

struct LentObservation : Lent<const api::Observation> {
  LentObservation(const api::Observation& observation, nb::handle keys)
      : Lent(observation, "observation"), parameters(keys) {}
  nb::handle parameters;
};

struct LentCostRequest : Lent<const api::CostRequest> {
  explicit LentCostRequest(const api::CostRequest& request) : Lent(request, "request") {}
};

/// The Python object for one call. It serves again only if nobody has kept it, so one that was kept
/// can never stand for another agent.
template <class Handle>
class Loan {
 public:
  template <class... Arguments>
  explicit Loan(Arguments&&... arguments) : object_(nb::steal(std::exchange(spare_, nullptr))) {
    if (object_.is_valid()) {
      *nb::inst_ptr<Handle>(object_) = Handle(arguments...);
    } else {
      object_ = nb::cast(Handle(arguments...), nb::rv_policy::move);
    }
  }
  Loan(const Loan&) = delete;
  Loan& operator=(const Loan&) = delete;
  ~Loan() {
    nb::inst_ptr<Handle>(object_)->end();
    if (spare_ == nullptr && Py_REFCNT(object_.ptr()) == 1) spare_ = object_.release().ptr();
  }

  nb::handle operator*() const { return object_; }

 private:
  static inline PyObject* spare_ = nullptr;  // Under the interpreter's lock.
  nb::object object_;
};

/// Never freed, since a static would outlive the interpreter.
inline nb::handle interned(const char* name) { return PyUnicode_InternFromString(name); }

/// A user's object, for an owner that may end without the interpreter's lock.
class Owned {
 public:
  Owned() = default;
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() {
    const nb::gil_scoped_acquire lock;
    object.reset();
  }

  nb::object object;
};

/// Returns what binds a property to a member of the object that is lent.
template <class Handle>
auto properties_of(nb::class_<Handle>& type) {
  return [&type](const char* name, auto member, const char* help) {
    type.def_prop_ro(
        name, [member](const Handle& self) { return std::invoke(member, self.operator->()); },
        help);
  };
}

void bind_agent(nb::module_& module);
void bind_message(nb::module_& module);
void bind_views(nb::module_& module);

}  // namespace gossipsim::python
