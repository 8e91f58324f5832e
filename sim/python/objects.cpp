#include "sim/python/objects.hpp"

#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <string>

#include <fmt/format.h>

#include "sim/python/loans.hpp"

namespace gossipsim::python {
namespace {

// Never freed, since a static would outlive the interpreter.
nb::handle interned(const char* name) { return PyUnicode_InternFromString(name); }

template <class Interface>
class Machine : public Interface {
 public:
  Machine(nb::handle type, const nb::dict& keys, api::Agent& agent)
      : dimension_(agent.dimension()) {
    own_.object = type(*lend(agent), **keys);
  }

  const api::Vector& estimate() const final {
    if (!has_acted_) return estimate_;
    const nb::gil_scoped_acquire lock;
    static const nb::handle name = interned("estimate");
    const nb::object x = own_.object.attr(name)();
    estimate_ = GivenVector(x, dimension_, "what estimate() returns").numbers();
    has_acted_ = false;
    return estimate_;
  }

 protected:
  Loan<LentAgent> lend(api::Agent& agent) { return Loan<LentAgent>(agent, last_prox_); }

  template <class... Arguments>
  void call(nb::handle name, api::Agent& agent, const Arguments&... arguments) {
    has_acted_ = true;
    own_.object.attr(name)(*lend(agent), arguments...);
  }

 private:
  std::size_t dimension_;
  api::Vector last_prox_;
  mutable api::Vector estimate_;
  mutable bool has_acted_ = true;  // Since it was last asked for that.
  Owned own_;
};

class PythonProtocol final : public Machine<api::Protocol> {
 public:
  using Machine::Machine;

  void on_wake(api::Agent& self) override {
    const nb::gil_scoped_acquire lock;
    static const nb::handle name = interned("on_wake");
    call(name, self);
  }

  void on_message(api::Agent& self, const api::Message& message) override {
    const nb::gil_scoped_acquire lock;
    static const nb::handle name = interned("on_message");
    call(name, self, *Loan<LentMessage>(message));
  }

  void on_timer(api::Agent& self, int tag) override {
    const nb::gil_scoped_acquire lock;
    static const nb::handle name = interned("on_timer");
    call(name, self, tag);
  }
};

class PythonRounds final : public Machine<api::RoundProtocol> {
 public:
  using Machine::Machine;

  void on_round(api::Agent& self, api::Round& round) override {
    const nb::gil_scoped_acquire lock;
    static const nb::handle name = interned("on_round");
    call(name, self, *Loan<LentRound>(round, self.dimension()));
  }
};

class PythonCost final : public api::Cost {
 public:
  PythonCost(nb::handle type, const nb::dict& keys, const api::CostRequest& request) {
    own_.object = type(*Loan<LentCostRequest>(request), **keys);
    smoothness_ = constant("smoothness");
    convexity_ = constant("convexity");
    if (!(std::isfinite(smoothness_) && smoothness_ > 0 && convexity_ >= 0 &&
          convexity_ <= smoothness_)) {
      throw std::invalid_argument(fmt::format(
          "a cost needs a finite smoothness above 0, and a convexity from 0 to that; agent {}'s "
          "has {} and {}",
          request.agent, smoothness_, convexity_));
    }
  }

  PythonCost(const PythonCost& original, nb::handle copy)
      : smoothness_(original.smoothness_), convexity_(original.convexity_) {
    own_.object = nb::borrow(copy);
  }

  nb::handle object() const { return own_.object; }

  double value(const api::ConstView& x) const override {
    const nb::gil_scoped_acquire lock;
    static const nb::handle name = interned("value");
    return number_of(at(name, x), "what value() returns");
  }

  void gradient(const api::ConstView& x, api::View out) const override {
    const nb::gil_scoped_acquire lock;
    static const nb::handle name = interned("gradient");
    out = GivenVector(at(name, x), x.size(), "what gradient() returns").numbers();
  }

  double smoothness() const override { return smoothness_; }
  double convexity() const override { return convexity_; }

 private:
  nb::object at(nb::handle name, const api::ConstView& x) const {
    return own_.object.attr(name)(array_of({x.data(), x.size()}));
  }

  // A method, or a plain number.
  double constant(const char* name) const {
    const nb::object member = own_.object.attr(name);
    return number_of(PyCallable_Check(member.ptr()) != 0 ? member() : member, name);
  }

  Owned own_;
  double smoothness_ = 0;
  double convexity_ = 0;
};

}  // namespace

std::unique_ptr<api::Protocol> make_protocol(nb::handle type, const nb::dict& keys,
                                             api::Agent& agent) {
  return std::make_unique<PythonProtocol>(type, keys, agent);
}

std::unique_ptr<api::RoundProtocol> make_round_protocol(nb::handle type, const nb::dict& keys,
                                                        api::Agent& agent) {
  return std::make_unique<PythonRounds>(type, keys, agent);
}

std::unique_ptr<api::Cost> make_cost(nb::handle type, const nb::dict& keys,
                                     const api::CostRequest& request) {
  return std::make_unique<PythonCost>(type, keys, request);
}

Costs copy_costs(const Costs& costs) {
  const nb::gil_scoped_acquire lock;
  const auto original = [&costs](std::size_t agent) -> const PythonCost& {
    return static_cast<const PythonCost&>(*costs[agent]);
  };
  nb::list objects;
  for (std::size_t agent = 0; agent < costs.size(); ++agent)
    objects.append(original(agent).object());
  Costs copies;
  for (const nb::handle copy :
       nb::module_::import_("gossipsim.simulation.copies").attr("copies_of")(objects))
    copies.push_back(std::make_unique<PythonCost>(original(copies.size()), copy));
  return copies;
}

}  // namespace gossipsim::python
