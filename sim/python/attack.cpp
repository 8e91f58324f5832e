// What the adversary knows, as Python sees it.

#include "sim/python/attack.hpp"

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <nanobind/stl/string.h>

#include "core/data/matrix.hpp"
#include "sim/engine/world.hpp"
#include "sim/python/loans.hpp"

namespace gossipsim::python {
namespace {

struct Attack {
  Liars& liars;
  ArcIndex back;
  std::span<const double> vector;

  const Graph& graph() const { return liars.world().graph; }
};

struct LentAttack : Lent<const Attack> {
  explicit LentAttack(const Attack& attack) : Lent(attack, "attack") {}
};

nb::object honest_estimates(const Attack* attack) {
  const std::size_t dimension = attack->vector.size();
  std::vector<double> all;
  std::vector<double> one(dimension);
  for (AgentIndex agent = 0; agent < attack->graph().agents(); ++agent) {
    if (attack->liars.read(agent, one)) all.insert(all.end(), one.begin(), one.end());
  }
  NewArray rows(all.size() / dimension, dimension);
  rows.numbers = as_vector(std::as_const(all));
  return std::move(rows.object);
}

nb::object receiver_estimate(const Attack* attack) {
  NewArray x(attack->vector.size());
  attack->liars.read(attack->graph().source(attack->back),
                     {x.numbers.data(), attack->vector.size()});
  return std::move(x.object);
}

nb::object normal_vector(const LentAttack& self) {
  NewArray draws(self->vector.size());
  for (double& draw : draws.numbers) draw = self->liars.rng().normal();
  return std::move(draws.object);
}

}  // namespace

void bind_attack(nb::module_& module) {
  using Self = const Attack*;
  nb::class_<LentAttack> attack(module, "Attack",
                                "What the adversary knows as an attacker's vector arrives. It is "
                                "valid only during the call.");
  const auto property = properties_of(attack);
  property(
      "time", [](Self self) { return self->liars.world().now; }, "The simulated time.");
  property(
      "sender", [](Self self) { return self->graph().id(self->graph().target(self->back)); },
      "The attacker's id.");
  property(
      "receiver", [](Self self) { return self->graph().id(self->graph().source(self->back)); },
      "The id of the agent that gets it.");
  property(
      "vector", [](Self self) { return array_of(as_vector(self->vector)); },
      "What an honest sender would have sent.");
  property(
      "mean", [](Self self) { return array_of(as_vector(self->liars.honest().mean())); },
      "Of the honest agents' estimates.");
  property(
      "deviation", [](Self self) { return array_of(as_vector(self->liars.honest().deviation())); },
      "Of the same, in each coordinate.");
  property("estimates", honest_estimates, "Those of the honest agents, one in each row.");
  property("receiver_estimate", receiver_estimate, "The receiver's own.");
  attack.def("random_normal", normal_vector, "A standard normal vector, from the run's seed.");
}

Lie lie_of(nb::handle function) {
  return [function](Liars& liars, ArcIndex back, std::span<double> vector) {
    const nb::gil_scoped_acquire lock;
    const Attack attack{liars, back, vector};
    const nb::object answer = function(*Loan<LentAttack>(attack));
    as_vector(vector) = GivenVector(answer, vector.size(), "what an attack returns").numbers();
  };
}

}  // namespace gossipsim::python
