#include "sim/python/compiled.hpp"

#include <bit>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <iterator>
#include <stdexcept>
#include <string>
#include <utility>

#include <nanobind/stl/string.h>

#include "sim/python/compiled_call.hpp"
#include "sim/python/loans.hpp"
#include "sim/python/objects.hpp"

namespace gossipsim::python {
namespace {

// A function with Numba's own calling convention. It returns 0, or else leaves an exception.
struct Entry {
  using Function = int (*)(std::intptr_t* result, void** raised, CompiledCall* call,
                           std::intptr_t object);

  const char* name;
  Function function;

  Entry(nb::handle program, const char* its_name)
      : name(its_name),
        function(std::bit_cast<Function>(nb::cast<std::uintptr_t>(program.attr("address")(name)))) {
  }
};

// A `Program` of analysis/gossipsim/compiling/programs.py, with the values of its keys.
struct Program {
  explicit Program(nb::handle program)
      : keys(nb::cast<std::intptr_t>(program.attr("keys"))),
        make(program, "__init__"),
        estimate(program, "estimate"),
        drop(program, "drop"),
        on_wake(program, "on_wake"),
        on_message(program, "on_message"),
        on_timer(program, "on_timer"),
        on_neighbor(program, "on_neighbor"),
        on_round(program, "on_round") {
    own.object = nb::borrow(program);
  }

  std::intptr_t run(const Entry& entry, CompiledCall& call, std::intptr_t object) const {
    std::exception_ptr thrown;
    call.thrown = &thrown;
    std::intptr_t result = 0;
    void* raised = nullptr;
    const int status = entry.function(&result, &raised, &call, object);
    if (status == 0) [[likely]]
      return result;
    if (thrown) std::rethrow_exception(thrown);
    const nb::gil_scoped_acquire lock;
    own.object.attr("raise_again")(status, reinterpret_cast<std::uintptr_t>(raised), entry.name,
                                   call.agent != nullptr ? call.agent->id() : "");
    throw std::logic_error("compiled code has failed without an exception");
  }

  std::intptr_t keys;
  Entry make;
  Entry estimate;
  Entry drop;
  Entry on_wake;
  Entry on_message;
  Entry on_timer;
  Entry on_neighbor;
  Entry on_round;
  Owned own;
};

template <class Interface>
class CompiledMachine : public Interface, public Observable {
 public:
  // The method's type holds the program, and outlives its agents.
  CompiledMachine(const Program& its_program, api::Agent& agent)
      : program(its_program),
        dimension_(static_cast<std::int64_t>(agent.dimension())),
        degree_(static_cast<std::int64_t>(agent.degree())) {
    CompiledCall call = call_for(&agent);
    object_ = program.run(program.make, call, program.keys);
  }
  CompiledMachine(const CompiledMachine&) = delete;
  CompiledMachine& operator=(const CompiledMachine&) = delete;
  ~CompiledMachine() override {
    std::intptr_t result = 0;
    void* raised = nullptr;
    program.drop.function(&result, &raised, nullptr, object_);
  }

  // The engine copies it at once, so all agents share one vector, which then stays in the cache.
  const api::Vector& estimate() const final {
    thread_local api::Vector x;
    x.resize(dimension_);
    CompiledCall call{.dimension = dimension_, .estimate = &x};
    program.run(program.estimate, call, object_);
    return x;
  }

  nb::object object() const final { return program.own.object.attr("shown")(object_); }

 protected:
  CompiledCall call_for(api::Agent* agent) {
    return {.dimension = dimension_, .degree = degree_, .agent = agent, .last_prox = &last_prox_};
  }

  void handle(const Entry& entry, CompiledCall& call) const { program.run(entry, call, object_); }

  const Program& program;

 private:
  std::intptr_t object_ = 0;
  std::int64_t dimension_;
  std::int64_t degree_;
  api::Vector last_prox_;
};

class CompiledProtocol final : public CompiledMachine<api::Protocol> {
 public:
  using CompiledMachine::CompiledMachine;

  void on_wake(api::Agent& self) override {
    CompiledCall call = call_for(&self);
    handle(program.on_wake, call);
  }

  void on_message(api::Agent& self, const api::Message& message) override {
    CompiledCall call = call_for(&self);
    call.whole = message.kind;
    call.number = message.number;
    call.link = static_cast<std::int64_t>(message.link);
    call.stamp = static_cast<std::int64_t>(message.stamp);
    call.vectors = std::ssize(message.vectors);
    call.message = &message;
    handle(program.on_message, call);
  }

  void on_timer(api::Agent& self, int tag) override {
    CompiledCall call = call_for(&self);
    call.whole = tag;
    handle(program.on_timer, call);
  }

  void on_neighbor(api::Agent& self, std::size_t link, bool has_joined) override {
    if (program.on_neighbor.function == nullptr) return;
    CompiledCall call = call_for(&self);
    call.link = static_cast<std::int64_t>(link);
    call.whole = has_joined ? 1 : 0;
    handle(program.on_neighbor, call);
  }
};

class CompiledRounds final : public CompiledMachine<api::RoundProtocol> {
 public:
  using CompiledMachine::CompiledMachine;

  void on_round(api::Agent& self, api::Round& round) override {
    CompiledCall call = call_for(&self);
    call.round = &round;
    handle(program.on_round, call);
  }
};

}  // namespace

std::shared_ptr<const api::ProtocolType> compiled_type(api::ProtocolType type, nb::handle recipe,
                                                       const nb::dict& keys,
                                                       const api::Setting& setting) {
  const auto program = std::make_shared<const Program>(
      nb::module_::import_("gossipsim.compiling.programs")
          .attr("Program")(recipe, keys, setting.dimension(), setting.degree(0)));
  if (type.make) {
    type.make = [program](api::Agent& agent, const api::Values& /*in_the_keys*/) {
      return std::make_unique<CompiledProtocol>(*program, agent);
    };
  } else {
    type.make_rounds = [program](api::Agent& agent, const api::Values& /*in_the_keys*/) {
      return std::make_unique<CompiledRounds>(*program, agent);
    };
  }
  return std::make_shared<const api::ProtocolType>(std::move(type));
}

}  // namespace gossipsim::python
