#include "sim/python/types.hpp"

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "sim/extension/adapters.hpp"
#include "sim/python/attack.hpp"
#include "sim/python/compiled.hpp"
#include "sim/python/keys.hpp"
#include "sim/python/loans.hpp"
#include "sim/python/objects.hpp"
#include "sim/python/problem_objects.hpp"

namespace gossipsim::python {
namespace {

template <class Value = std::string>
Value field(nb::handle recipe, const char* name) {
  return nb::cast<Value>(recipe.attr(name));
}

nb::dict joined(nb::handle keys, const api::Values& automatic) {
  nb::dict all;
  all.update(keys);
  for (const auto& [name, value] : automatic) all[name.c_str()] = value;
  return all;
}

std::string remark_of(const nb::object& said) {
  return said.is_none() || said.is(Py_False) ? "" : nb::str(said).c_str();
}

api::Parameter automatic_parameter(nb::handle key, nb::handle keys) {
  return {field(key, "name"),
          0,
          field(key, "help"),
          field<double>(key, "least"),
          field<double>(key, "most"),
          [key, keys](const api::Setting& setting, const api::Values& values) {
            const nb::gil_scoped_acquire lock;
            return number_of(
                key.attr("automatic")(*Loan<LentSetting>(setting), joined(keys, values)),
                "an automatic value");
          }};
}

api::ProtocolType protocol_type(nb::handle recipe, nb::handle keys) {
  const nb::handle cls = recipe.attr("cls");
  api::ProtocolType type{field(recipe, "name"), field(recipe, "help")};
  for (const nb::handle key : recipe.attr("keys")) {
    if (is_automatic(key)) type.parameters.push_back(automatic_parameter(key, keys));
  }
  const auto maker = [cls, keys](auto make) {
    return [=](api::Agent& agent, const api::Values& values) {
      const nb::gil_scoped_acquire lock;
      return make(cls, joined(keys, values), agent);
    };
  };
  if (field<bool>(recipe, "in_rounds")) {
    type.make_rounds = maker(make_round_protocol);
  } else {
    type.make = maker(make_protocol);
  }
  type.objection = [cls](const api::Setting& setting) {
    const nb::gil_scoped_acquire lock;
    return remark_of(cls.attr("objection")(*Loan<LentSetting>(setting)));
  };
  type.warning = [cls, keys](const api::Setting& setting, const api::Values& values) {
    const nb::gil_scoped_acquire lock;
    return remark_of(cls.attr("warning")(*Loan<LentSetting>(setting), joined(keys, values)));
  };
  type.message_names = field<std::vector<std::string>>(recipe, "message_names");
  type.newest_only = field<bool>(recipe, "newest_only");
  type.answers_while_busy = field<bool>(recipe, "answers_while_busy");
  // Two are kept on this side: its estimate and its last proximal point.
  type.vectors_per_agent = field<std::size_t>(recipe, "vectors_per_agent") + 2;
  type.vectors_per_link = field<std::size_t>(recipe, "vectors_per_link");
  return type;
}

std::variant<double, OpenMeasure::Parts> numbers_in(const nb::object& answer) {
  if (!nb::hasattr(answer, "items") || !nb::hasattr(answer, "keys"))
    return number_of(answer, "what a measure returns");
  OpenMeasure::Parts parts;
  for (const nb::handle item : answer.attr("items")()) {
    const std::string key = nb::str(nb::object(item[0])).c_str();
    parts.emplace_back(
        key, number_of(nb::object(item[1]), ("what a measure returns under " + key).c_str()));
  }
  return parts;
}

Measure measure_of(nb::handle measure, nb::handle keys) {
  return adapt(OpenMeasure{
      field(measure, "name"),
      field(measure, "better") == "higher" ? api::Better::kHigher : api::Better::kLower,
      [measure, keys](const api::Observation& observation) {
        const nb::gil_scoped_acquire lock;
        return numbers_in(measure.attr("function")(*Loan<LentObservation>(observation, keys)));
      }});
}

AttackRecipe attack_of(nb::handle recipe) {
  return {
      {field(recipe, "name"), "an attack in Python"},
      [lie = lie_of(nb::object(recipe.attr("function")))](const Node& /*no_keys*/) { return lie; }};
}

api::ProblemType cost_type(nb::handle recipe, nb::handle keys) {
  api::ProblemType type{field(recipe, "name"), field(recipe, "help")};
  type.make = [recipe, keys](const api::CostRequest& request, const api::Values& /*none*/) {
    const nb::gil_scoped_acquire lock;
    return make_cost(recipe.attr("cls"), nb::borrow<nb::dict>(keys), request,
                     field<bool>(recipe, "has_prox"));
  };
  return type;
}

api::ModelType model_type(nb::handle recipe, nb::handle keys) {
  const auto make = [recipe, keys](const api::Values& /*none*/) {
    return make_model(recipe.attr("cls"), nb::borrow<nb::dict>(keys));
  };
  return {field(recipe, "name"), field(recipe, "help"), {}, make, field<bool>(recipe, "convex")};
}

api::PenaltyType penalty_type(nb::handle recipe, nb::handle keys) {
  const auto make = [recipe, keys](const api::Values& /*none*/) {
    return make_penalty(recipe.attr("cls"), nb::borrow<nb::dict>(keys));
  };
  return {field(recipe, "name"), field(recipe, "help"), {}, make};
}

// Each array is read once, however many trials and draws take it.
const auto& bound(auto& known, nb::handle recipe, const KeyFinder& find, auto type_of) {
  const nb::handle declared = recipe.attr("keys");
  const std::string name = field(recipe, "name") + '\0' + plain_keys_text(declared, find);
  if (!known.contains(name)) {
    const nb::dict keys = read_plain_keys(declared, find);
    known.insert({name, {keys, type_of(recipe, keys)}});
  }
  return known.at(name);
}

const Node* none_given(std::string_view /*name*/) { return nullptr; }

KeyFinder keys_in(const Node& node) {
  return [&node](std::string_view name) { return node.find(name); };
}

std::string title_of(nb::handle recipe) { return field(recipe.attr("cls"), "__name__"); }

Task with_own_measures(Task task, nb::handle recipe, nb::handle keys) {
  for (const nb::handle measure : recipe.attr("measures"))
    task.measures.push_back(measure_of(measure, keys));
  return task;
}

}  // namespace

Types::Types(nb::handle recipes) {
  Additions additions;
  const auto add_all = [&](const char* kind, auto& added, auto adapted) {
    for (const nb::handle recipe : recipes.attr(kind)) {
      load_numpy();
      runs_python_ |= !nb::cast<bool>(nb::getattr(recipe, "compiled", nb::bool_(false)));
      additions.code_digests[field(recipe, "name")] = field(recipe, "digest");
      added.push_back(adapted(recipe));
    }
  };
  try {
    add_all("methods", additions.algorithms, std::bind_front(&Types::algorithm_of, this));
    add_all("costs", additions.problems, std::bind_front(&Types::cost_of, this));
    add_all("models", additions.problems, std::bind_front(&Types::model_of, this));
    add_all("penalties", additions.penalties, std::bind_front(&Types::penalty_of, this));
    add_all("attacks", additions.attacks, attack_of);
    add_all("measures", additions.measures,
            [](nb::handle recipe) { return measure_of(recipe, {}); });
    catalog_.emplace(std::move(additions));
  } catch (const std::invalid_argument& unusable_name) {
    throw InputError(unusable_name.what());
  }
}

AlgorithmType Types::algorithm_of(nb::handle recipe) {
  AlgorithmType type = adapt(bound(methods_, recipe, none_given, protocol_type).type);
  declare_plain_keys(recipe.attr("keys"), type.declaration.keys);
  type.configure = [this, recipe](Setup& setup) {
    const nb::gil_scoped_acquire lock;
    const auto& own = bound(methods_, recipe, std::bind_front(&Setup::find, &setup), protocol_type);
    const Specializer compile = [&](const api::Setting& setting, const api::Values& values) {
      return compiled_type(own.type, recipe, joined(own.keys, values), setting);
    };
    return adapt(own.type, field<bool>(recipe, "compiled") ? compile : nullptr).configure(setup);
  };
  return type;
}

ProblemRecipe Types::cost_of(nb::handle recipe) {
  ProblemRecipe problem = adapt(bound(costs_, recipe, none_given, cost_type).type);
  for (const nb::handle key : recipe.attr("keys")) {  // Its own `bounds` keeps its meaning.
    std::erase_if(problem.declaration.keys, [name = field(key, "name")](const Key& other) {
      return name == "bounds" && other.name == name;
    });
  }
  declare_plain_keys(recipe.attr("keys"), problem.declaration.keys);
  problem.make = [this, recipe](const Node& node, const Graph& graph, const Streams& streams,
                                Remarks& remarks) {
    const nb::gil_scoped_acquire lock;
    const auto& own = bound(costs_, recipe, keys_in(node), cost_type);
    return with_own_measures(adapt(own.type, copy_costs).make(node, graph, streams, remarks),
                             recipe, own.keys);
  };
  return problem;
}

ProblemRecipe Types::model_of(nb::handle recipe) {
  ProblemRecipe problem = adapt(bound(models_, recipe, none_given, model_type).type);
  declare_plain_keys(recipe.attr("keys"), problem.declaration.keys);
  problem.make = [this, recipe](const Node& node, const Graph& graph, const Streams& streams,
                                Remarks& remarks) {
    const nb::gil_scoped_acquire lock;
    const auto& own = bound(models_, recipe, keys_in(node), model_type);
    const ProblemRecipe adapted =
        adapt(own.type, {title_of(recipe), copy_model, neural_facts(recipe.attr("cls"))});
    return with_own_measures(adapted.make(node, graph, streams, remarks), recipe, own.keys);
  };
  return problem;
}

PenaltyRecipe Types::penalty_of(nb::handle recipe) {
  PenaltyRecipe penalty = adapt(bound(penalties_, recipe, none_given, penalty_type).type);
  declare_plain_keys(recipe.attr("keys"), penalty.declaration.keys);
  penalty.make = [this, recipe](const Node& problem, const Graph& graph, Task& task,
                                Remarks& remarks) {
    const nb::gil_scoped_acquire lock;
    const auto& own = bound(penalties_, recipe, keys_in(problem["penalty"]), penalty_type);
    adapt(own.type, {title_of(recipe), copy_penalty}).make(problem, graph, task, remarks);
  };
  return penalty;
}

}  // namespace gossipsim::python
