#include "sim/python/objects.hpp"

#include <cstddef>

#include "sim/python/loans.hpp"

namespace gossipsim::python {
namespace {

template <class Interface>
class Machine : public Interface, public Observable {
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

  nb::object object() const final { return own_.object; }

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

  void on_neighbor(api::Agent& self, std::size_t link, bool has_joined) override {
    const nb::gil_scoped_acquire lock;
    static const nb::handle name = interned("on_neighbor");
    call(name, self, link, has_joined);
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

}  // namespace

std::unique_ptr<api::Protocol> make_protocol(nb::handle type, const nb::dict& keys,
                                             api::Agent& agent) {
  return std::make_unique<PythonProtocol>(type, keys, agent);
}

std::unique_ptr<api::RoundProtocol> make_round_protocol(nb::handle type, const nb::dict& keys,
                                                        api::Agent& agent) {
  return std::make_unique<PythonRounds>(type, keys, agent);
}

}  // namespace gossipsim::python
