#include "sim/python/types.hpp"

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string_view>
#include <utility>
#include <vector>

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "sim/extension/adapters.hpp"
#include "sim/python/keys.hpp"
#include "sim/python/loans.hpp"
#include "sim/python/objects.hpp"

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

api::MeasureType measure_type(nb::handle measure, nb::handle keys) {
  return {field(measure, "name"),
          [measure, keys](const api::Observation& observation) {
            const nb::gil_scoped_acquire lock;
            return number_of(measure.attr("function")(*Loan<LentObservation>(observation, keys)),
                             "what a measure returns");
          },
          field(measure, "better") == "higher" ? api::Better::kHigher : api::Better::kLower};
}

api::ProblemType problem_type(nb::handle recipe, nb::handle keys) {
  api::ProblemType type{field(recipe, "name"), field(recipe, "help")};
  type.make = [recipe, keys](const api::CostRequest& request, const api::Values& /*none*/) {
    const nb::gil_scoped_acquire lock;
    return make_cost(recipe.attr("cls"), nb::borrow<nb::dict>(keys), request);
  };
  for (const nb::handle measure : recipe.attr("measures"))
    type.measures.push_back(measure_type(measure, keys));
  return type;
}

// Each array is read once, however many trials and draws take it.
const auto& bound(auto& known, nb::handle recipe, const KeyFinder& find, auto type_of) {
  const nb::handle declared = recipe.attr("keys");
  const std::string name = field(recipe, "name") + '\0' + plain_keys_text(declared, find);
  if (!known.contains(name)) {
    const nb::dict keys = read_plain_keys(declared, find);
    known.insert({name, {keys, type_of(recipe, keys)}});
  }
  return known.at(name).type;
}

const Node* none_given(std::string_view /*name*/) { return nullptr; }

}  // namespace

Types::Types(nb::handle recipes) {
  Additions additions;
  const auto note_code = [&](nb::handle recipe) {
    load_numpy();
    runs_python_ = true;
    additions.code_digests[field(recipe, "name")] = field(recipe, "digest");
  };
  try {
    for (const nb::handle recipe : recipes.attr("methods")) {
      note_code(recipe);
      additions.algorithms.push_back(algorithm_of(recipe));
    }
    for (const nb::handle recipe : recipes.attr("costs")) {
      note_code(recipe);
      additions.problems.push_back(problem_of(recipe));
    }
    for (const nb::handle recipe : recipes.attr("measures")) {
      note_code(recipe);
      additions.measures.push_back(adapt(measures_.emplace_back(measure_type(recipe, {})), {}));
    }
    catalog_.emplace(std::move(additions));
  } catch (const std::invalid_argument& unusable_name) {
    throw InputError(unusable_name.what());
  }
}

AlgorithmType Types::algorithm_of(nb::handle recipe) {
  AlgorithmType type = adapt(bound(methods_, recipe, none_given, protocol_type));
  declare_plain_keys(recipe.attr("keys"), type.declaration.keys);
  type.configure = [this, recipe](Setup& setup) {
    const nb::gil_scoped_acquire lock;
    const KeyFinder find = std::bind_front(&Setup::find, &setup);
    return adapt(bound(methods_, recipe, find, protocol_type)).configure(setup);
  };
  return type;
}

ProblemRecipe Types::problem_of(nb::handle recipe) {
  ProblemRecipe problem = adapt(bound(costs_, recipe, none_given, problem_type));
  for (const nb::handle key : recipe.attr("keys")) {  // Its own `bounds` keeps its meaning.
    std::erase_if(problem.declaration.keys, [name = field(key, "name")](const Key& other) {
      return name == "bounds" && other.name == name;
    });
  }
  declare_plain_keys(recipe.attr("keys"), problem.declaration.keys);
  problem.make = [this, recipe](const Node& node, const Graph& graph, const Streams& streams,
                                Remarks& remarks) {
    const nb::gil_scoped_acquire lock;
    const KeyFinder find = [&node](std::string_view name) { return node.find(name); };
    return adapt(bound(costs_, recipe, find, problem_type), copy_costs)
        .make(node, graph, streams, remarks);
  };
  return problem;
}

}  // namespace gossipsim::python
