// Agent and Round as Python sees them. analysis/gossipsim/_engine.pyi has their types.

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <utility>
#include <vector>

#include <nanobind/stl/string.h>

#include "sim/python/arguments.hpp"
#include "sim/python/loans.hpp"

namespace gossipsim::python {
namespace {

using namespace nb::literals;

// Calls `take` with either kind of list. One vector, the usual case, is not copied.
void with_vectors(const nb::args& given, std::size_t dimension, const auto& take) {
  constexpr const char* kWhat = "a vector that is sent";
  if (given.size() == 1) {
    const GivenVector only(given[0], dimension, kWhat);
    return take(std::initializer_list<api::ConstView>{only.numbers()});
  }
  std::vector<api::Vector> all;
  for (const nb::handle one : given) all.emplace_back(GivenVector(one, dimension, kWhat).numbers());
  take(all);
}

nb::object owned_array(const api::Vector& numbers) {
  return array_of({numbers.data(), numbers.size()});
}

nb::object gradient(const LentAgent& self, nb::handle x) {
  const GivenVector at(x, self->dimension(), "x");
  NewArray slope(self->dimension());
  self->gradient(at.numbers(), slope.numbers);
  return std::move(slope.object);
}

nb::object prox(const LentAgent& self, double step, nb::handle point, nb::handle guess) {
  const std::size_t dimension = self->dimension();
  const GivenVector center(point, dimension, "the point");
  api::Vector& x = *self.last_prox;
  if (!guess.is_none()) x = GivenVector(guess, dimension, "the guess").numbers();
  if (x.size() == 0) x.setZero(static_cast<Eigen::Index>(dimension));
  self->prox(checked_step(step), center.numbers(), x);
  return owned_array(x);
}

nb::object prox_penalty(const LentAgent& self, double step, nb::handle point) {
  NewArray x(self->dimension());
  x.numbers = GivenVector(point, self->dimension(), "the point").numbers();
  self->prox_penalty(checked_step(step), x.numbers);
  return std::move(x.object);
}

nb::object descend(const LentAgent& self, double step, nb::handle from) {
  NewArray x(self->dimension());
  x.numbers = GivenVector(from, self->dimension(), "x").numbers();
  self->descend(checked_step(step), x.numbers);
  return std::move(x.object);
}

nb::object compress(const LentAgent& self, nb::handle x) {
  return owned_array(self->compress(GivenVector(x, self->dimension(), "x").numbers()));
}

nb::object aggregate(const LentAgent& self, nb::handle own, nb::handle heard) {
  const GivenVector x(own, self->dimension(), "x");
  std::vector<api::Vector> all;
  for (const nb::handle one : heard)
    all.emplace_back(one.is_none()
                         ? x.numbers()
                         : GivenVector(one, self->dimension(), "a heard vector").numbers());
  return owned_array(self->aggregate(x.numbers(), all));
}

nb::object random_normal(const LentAgent& self, nb::handle size) {
  if (size.is_none()) return nb::float_(self->random_normal());
  const nb::object draws = nb::module_::import_("numpy").attr("empty")(size);
  const auto count = nb::cast<std::size_t>(draws.attr("size"));
  return owned_array(self->random_normal(count)).attr("reshape")(draws.attr("shape"));
}

void bind_knowledge(nb::class_<LentAgent>& agent) {
  using api::Agent;
  const auto property = properties_of(agent);
  property("id", &Agent::id, "Its id, as the scenario has it.");
  property("index", &Agent::index, "Its place among the agents, from 0.");
  property("now", &Agent::now, "The simulated time.");
  property("dimension", &Agent::dimension, "The length of x.");
  property("degree", &Agent::degree, "Its links are numbered from 0 to degree - 1.");
  property("rows", &Agent::rows, "How many rows of data it holds; 1 for a cost without data.");
  property("chosen_link", &Agent::chosen_link,
           "The link that neighbor_selection chose. Only in on_wake, with a degree above 0.");
  property("smoothness", &Agent::smoothness,
           "A Lipschitz constant of the gradient of f; more, with `batch`.");
  property(
      "start", [](const Agent* self) { return owned_array(self->start()); },
      "Where its x should start, by problem.start and problem.bounds.");

  const auto of_link = [&agent](const char* name, auto member, const char* help) {
    agent.def(
        name,
        [member](const LentAgent& self, std::int64_t link) {
          return (self.operator->()->*member)(place_of(link, "links"));
        },
        "link"_a, help);
  };
  of_link("neighbor_degree", &Agent::neighbor_degree, "The degree of the agent at the other end.");
  of_link("mixing_weight", &Agent::mixing_weight,
          "W_vw, by `weights`. What the links leave of 1 is the agent's own.");
  of_link("is_outgoing", &Agent::is_outgoing,
          "Whether it leads out. Every link does, unless the graph is directed.");
  of_link("is_incoming", &Agent::is_incoming, "Whether it leads in.");
  of_link("has_neighbor", &Agent::has_neighbor, "Whether the agent at the other end is present.");
  of_link("can_send", &Agent::can_send,
          "Whether it leads out, and with network.aware is up that way now, or in the next round.");
  of_link("can_hear", &Agent::can_hear,
          "Whether it leads in, and with network.aware is up that way now, or in this round.");
}

void bind_computing(nb::class_<LentAgent>& agent) {
  agent
      .def(
          "value",
          [](const LentAgent& self, nb::handle x) {
            return self->value(GivenVector(x, self->dimension(), "x").numbers());
          },
          "x"_a.none(), "f(x), on all its rows.")
      .def("gradient", gradient, "x"_a.none(),
           "The gradient of f at x, or with `batch` its estimate.")
      .def("descend", descend, "step"_a, "x"_a.none(),
           "Where `local_steps` proximal-gradient steps lead from x. Each counts as an update.")
      .def("aggregate", aggregate, "x"_a.none(), "heard"_a,
           "Its row of W x, or what the rule of `aggregate` gives in its place. `heard` has a "
           "vector for each link, or None where x is to stand in. Absent neighbours are left out.")
      .def("compress", compress, "x"_a.none(),
           "Q(x), by `compression`. Sent during the same handler, it is not compressed again.")
      .def("prox", prox, "step"_a, "point"_a.none(), "guess"_a = nb::none(),
           "The proximal point of step (f + g). An inner solve starts from `guess`, or else from "
           "this agent's last result.")
      .def("prox_penalty", prox_penalty, "step"_a, "point"_a.none(),
           "The proximal point of step g.")
      .def(
          "count_update", [](const LentAgent& self) { self->count_update(); },
          "Counts one primal step, which takes the time of `compute`. Tolerances and divergence "
          "are checked as these add up.")
      .def(
          "random_below",
          [](const LentAgent& self, std::int64_t count) {
            return self->random_below(checked_count(count));
          },
          "count"_a, "One of 0 ... count - 1, from the run's seed.")
      .def(
          "random_real", [](const LentAgent& self) { return self->random_real(); },
          "Uniform in (0, 1), from the run's seed.")
      .def("random_normal", random_normal, "size"_a = nb::none(),
           "Standard normal, from the run's seed: a number, or an array of that size or shape.");
}

void bind_sending(nb::class_<LentAgent>& agent) {
  agent
      .def(
          "send",
          [](const LentAgent& self, std::int64_t link, int kind, const nb::args& vectors,
             double number) {
            with_vectors(vectors, self->dimension(), [&](const auto& list) {
              self->send(place_of(link, "links"), kind, list, number);
            });
          },
          "link"_a, "kind"_a, "vectors"_a, "number"_a = 0.0,
          "Sends copies of any number of vectors, and a number. `kind` is yours to define.")
      .def(
          "broadcast",
          [](const LentAgent& self, int kind, const nb::args& vectors, double number) {
            with_vectors(vectors, self->dimension(),
                         [&](const auto& list) { self->broadcast(kind, list, number); });
          },
          "kind"_a, "vectors"_a, "number"_a = 0.0, "Sends on every link that it can.")
      .def(
          "set_timer",
          [](const LentAgent& self, int tag, double delay) { self->set_timer(tag, delay); },
          "tag"_a, "delay"_a,
          "Calls on_timer after `delay`, in place of any earlier timer with this tag.")
      .def(
          "cancel_timer", [](const LentAgent& self, int tag) { self->cancel_timer(tag); }, "tag"_a,
          "Cancels the timer with this tag, if there is one.");
}

void bind_round(nb::module_& module) {
  nb::class_<LentRound>(module, "Round", "One round of a method. It is valid only in on_round.")
      .def_prop_ro(
          "number", [](const LentRound& self) { return self->number(); },
          "How many rounds this agent has made before.")
      .def(
          "heard",
          [](const LentRound& self, std::int64_t link, std::int64_t index) {
            return array_of(self->heard(place_of(link, "links"), place_of(index, "vectors")));
          },
          "link"_a, "index"_a = 0,
          "A vector that this neighbour published in the round before; zero in round 0.")
      .def(
          "publish",
          [](const LentRound& self, const nb::args& vectors) {
            with_vectors(vectors, self.dimension, [&](const auto& list) { self->publish(list); });
          },
          "vectors"_a, "What every neighbour hears in its next round. The last call counts.");
}

}  // namespace

void bind_agent(nb::module_& module) {
  nb::class_<LentAgent> agent(
      module, "Agent",
      "All that an agent can see and do. Its cost is f + g, where f is smooth. It is valid only "
      "during the call that it is passed to.");
  bind_knowledge(agent);
  bind_computing(agent);
  bind_sending(agent);
  bind_round(module);
}

}  // namespace gossipsim::python
