#include "sim/scenario/compute.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "sim/scenario/link_laws.hpp"
#include "sim/scenario/per_agent.hpp"
#include "sim/settings/choices.hpp"

namespace gossipsim {
namespace {

Shape duration_shape() { return shape::number({0, 1e100}); }

Key step_time_key(decltype(&required) presence = required) {
  return presence("mean", per_agent(duration_shape()), "the mean time of a step, per agent");
}

Compute uniform_steps(const Node& node, const Graph& graph) {
  if (node.has("mean") == node.has("max")) node.fail(R"(give either "mean" or "max")");
  const Node& given = node[node.has("mean") ? "mean" : "max"];
  Compute compute{.means = per_agent_numbers(given, graph),
                  .scatter = {.kind = DelayLaw::Kind::kUniform, .mean = 1, .max = 2},
                  .least = node["min"].number()};
  if (const double lowest = std::ranges::min(compute.means); lowest < compute.least)
    given.fail(fmt::format("must be at least min, {}; got {}", compute.least, lowest));
  if (node.has("mean")) return compute;
  for (double& mean : compute.means) mean = (compute.least + mean) / 2;
  return compute;
}

auto scaled(DelayLaw::Kind kind, const char* shape_key = nullptr) {
  return [kind, shape_key](const Node& node, const Graph& graph) {
    return Compute{per_agent_numbers(node["mean"], graph),
                   {kind, 1, shape_key != nullptr ? node[shape_key].number() : 0}};
  };
}

const auto& compute_types() {
  static const std::vector<Recipe<Compute(const Node&, const Graph&)>> types{
      {{"constant", "the same for each step", {step_time_key()}},
       scaled(DelayLaw::Kind::kConstant)},
      {{"uniform",
        "evenly spread between two bounds",
        {defaulted("min", duration_shape(), "0", "the least time"), step_time_key(optional),
         optional("max", per_agent(duration_shape()), "the greatest time, in place of mean")}},
       uniform_steps},
      {{"exponential", "memoryless", {step_time_key()}}, scaled(DelayLaw::Kind::kExponential)},
      {{"lognormal", "its logarithm is normal", {step_time_key(), lognormal_key()}},
       scaled(DelayLaw::Kind::kLognormal, "sigma")},
      {{"pareto", "a power-law tail", {step_time_key(), pareto_key()}},
       scaled(DelayLaw::Kind::kPareto, "shape")},
  };
  return types;
}

}  // namespace

Shape compute_shape() {
  Shape choice = choice_of(compute_types(), "constant");
  for (Variant& variant : choice.variants) {
    variant.keys.push_back(defaulted("per", shape::word({"update", "row"}), "update",
                                     "charge each step, or each data row that it touches"));
    variant.keys.push_back(
        defaulted("inbox", shape::word({"newest", "all"}), "newest",
                  "which of the messages of one link and kind wait for a busy agent"));
  }
  return shape::either({duration_shape(), std::move(choice)});
}

Compute build_compute(const Node& node, const Graph& graph) {
  if (node.is_scalar()) return {{node.number()}};
  Compute compute = entry_for(compute_types(), node).make(node, graph);
  compute.per_row = node["per"].text == "row";
  compute.keeps_all_messages = node["inbox"].text == "all";
  return compute;
}

}  // namespace gossipsim
