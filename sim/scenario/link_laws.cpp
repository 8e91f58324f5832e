#include "sim/scenario/link_laws.hpp"

#include <vector>

#include <fmt/format.h>

#include "sim/scenario/arc_delays.hpp"
#include "sim/scenario/column_keys.hpp"
#include "sim/settings/choices.hpp"

namespace gossipsim {
namespace {

using Kind = DelayLaw::Kind;

Key mean_key() { return required("mean", shape::non_negative(), "the mean delay"); }

DelayLaw uniform(const Node& node, const Topology& /*topology*/, Remarks& /*remarks*/) {
  const double min = node["min"].number();
  const double max = node["max"].number();
  if (max < min) node["max"].fail(fmt::format("must be at least min, {}; got {}", min, max));
  return {.kind = Kind::kUniform, .mean = (min + max) / 2, .min = min, .max = max};
}

const auto& delay_types() {
  static const std::vector<Recipe<DelayLaw(const Node&, const Topology&, Remarks&)>> types{
      {{"uniform",
        "evenly spread between two bounds",
        {defaulted("min", shape::non_negative(), "0", "the least delay"),
         required("max", shape::non_negative(), "the greatest delay")}},
       uniform},
      {{"exponential", "memoryless", {mean_key()}},
       [](const Node& node, const Topology&, Remarks&) {
         return DelayLaw{Kind::kExponential, node["mean"].number()};
       }},
      {{"lognormal", "its logarithm is normal", {mean_key(), lognormal_key()}},
       [](const Node& node, const Topology&, Remarks&) {
         return DelayLaw{Kind::kLognormal, node["mean"].number(), node["sigma"].number()};
       }},
      {{"pareto", "a power-law tail", {mean_key(), pareto_key()}},
       [](const Node& node, const Topology&, Remarks&) {
         return DelayLaw{Kind::kPareto, node["mean"].number(), node["shape"].number()};
       }},
      {{"distance",
        "a link's length over a speed",
        {required("speed", shape::positive(),
                  "length per unit of time; km for longitude and latitude"),
         optional("fallback", shape::non_negative(),
                  "the delay of a link with an end that has no coordinates")}},
       delay_by_distance},
      {{"matrix",
        "a table of delays from each agent to each other",
        {required("path", shape::path(), "the file, with a row for each sender"),
         defaulted("scale", shape::positive(), "1", "a factor on every entry"),
         optional("header", shape::boolean(),
                  "whether ids stand around the entries; else detected"),
         optional("first_id", shape::count(0),
                  "the first row's agent, if the rows count up from it"),
         array_key()}},
       delay_by_matrix},
      {{"edge",
        "a column or attribute of the graph file",
        {required("attribute", column_shape(), "its name, or a column's number"),
         defaulted("scale", shape::positive(), "1", "a factor on every value"),
         optional("fallback", shape::non_negative(), "the delay of a link that has no value")}},
       delay_by_edge},
  };
  return types;
}

}  // namespace

Key lognormal_key() {
  return required("sigma", shape::number({0, 10}), "the logarithm's standard deviation");
}

Key pareto_key() {
  return required("shape", shape::number({1, kInfinity, true}), "the tail's exponent");
}

Shape delay_shape() { return shape::either({shape::non_negative(), choice_of(delay_types())}); }

DelayLaw build_delay(const Node& delay, const Topology& topology, Remarks& remarks) {
  if (delay.is_scalar()) return {Kind::kConstant, delay.number()};
  return entry_for(delay_types(), delay).make(delay, topology, remarks);
}

Shape loss_shape() {
  return shape::either(
      {shape::probability(),
       shape::choice(
           {{"burst",
             "losses in runs, on each direction of each link",
             {required("probability", shape::probability(), "the share of messages lost"),
              required("mean_length", shape::number({1}), "the mean run, in messages")}}})});
}

LossLaw build_loss(const Node& loss, Remarks& remarks) {
  LossLaw law{(loss.is_scalar() ? loss : loss["probability"]).number()};
  if (law.probability == 1) {
    remarks.warnings.push_back(loss.located("every message is lost, so runs may never converge"));
  }
  if (loss.is_scalar()) return law;
  law.mean_burst_length = loss["mean_length"].number();
  // Two bursts have at least one good message between them.
  const double shortest = law.probability / (1 - law.probability);
  if (law.probability < 1 && *law.mean_burst_length < shortest * (1 - 1e-12)) {
    loss["mean_length"].fail(fmt::format("must be at least {:.6g} to lose a share of {}; got {}",
                                         shortest, law.probability, *law.mean_burst_length));
  }
  return law;
}

}  // namespace gossipsim
