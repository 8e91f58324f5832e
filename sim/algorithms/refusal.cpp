#include <string>

#include "sim/algorithms/algorithm.hpp"

namespace gossipsim {
namespace {

std::string cause_of(const FeatureRow& row, const AlgorithmType& type, const Model& model) {
  switch (row.feature) {
    case Feature::kReset:
      return "is synchronous, and one agent with \"state: reset\" would freeze all the others";
    case Feature::kChangesInTime:
      return "is synchronous, and cannot follow links that change in time (a few such methods "
             "take a sequence with \"period: round\")";
    case Feature::kOneWayLinks:
    case Feature::kOnePeer:
      return "needs links that go both ways, and this graph has one-way links";
    case Feature::kChangesByRound:
      return type.in_rounds ? "needs the same graph in every round"
                            : "has no rounds, so it needs a time as topology.period";
    case Feature::kNotAverage:
      return "takes only the problem \"average\", not " + model.problem_type;
    case Feature::kKinks:
      return "needs smooth costs, and those of " + model.problem_type + " have kinks";
    case Feature::kNeural:
      return std::string("needs ") + (type.solves_prox ? "a prox, and so " : "") +
             "convex costs, but " + model.problem_type + " is a neural network";
    case Feature::kL1:
      return std::string("needs smooth costs, and this problem has ") +
             (model.problem->l1() > 0 ? "an l1 penalty" : "a penalty");
    case Feature::kBounds:
      return "needs smooth costs, and this problem has bounds";
    case Feature::kStart:
      return "starts from the agents' values, so it cannot take problem.start";
    case Feature::kNoise:
      return "sends running totals, so it cannot take network.noise";
    case Feature::kAttackers:
    case Feature::kChangingCosts:
    case Feature::kMembers:
      return std::string(type.on_one_machine ? "runs on one machine"
                         : type.in_rounds    ? "waits for every neighbour"
                                             : "counts on all its agents") +
             ", so it can take no " + std::string(row.name);
    default:
      return "can take no " + std::string(row.name);
  }
}

}  // namespace

std::string refusal_of(const AlgorithmType& type, const Model& model) {
  if (!type.on_one_machine && !model.problem)
    return "runs on a network, and the problem " + model.problem_type +
           " is not spread over agents";
  for (const FeatureRow& row : model.feature_table()) {
    if (row.is_present && !type.supports.covers(row.feature)) return cause_of(row, type, model);
  }
  return type.objection ? type.objection(model) : "";
}

}  // namespace gossipsim
