#pragma once
// The keys that name measures: the targets of `stop`, `record.measures` and `tune.by`.

#include <optional>
#include <string>
#include <vector>

#include "sim/algorithms/model.hpp"
#include "sim/measures/target.hpp"
#include "sim/settings/node.hpp"

namespace gossipsim {

/// All that the runs of one scenario could record.
class MeasureChoice {
 public:
  /// These two say whether there is a reference optimum, and an algorithm that runs on the network.
  MeasureChoice(const Model& model, bool has_optimum, bool has_network);

  /// Each of these refuses a name that is not on offer, with the choices.
  std::vector<Target> targets(const Node& stop, Remarks& remarks) const;
  Columns requested(const Node& record) const;
  /// Nothing if the scenario is tuned by a cost, or not at all.
  std::optional<Column> tuned_by(const Node& scenario) const;

  /// What ranks trials: the measure that they are `tuned_by`, or else that for those which reach no
  /// target. Refuses the key `tune` if no measure can.
  Column for_tuning(const Node& tune, const std::optional<Column>& tuned_by,
                    const std::vector<Target>& targets, const std::optional<Optimum>& optimum,
                    Remarks& remarks) const;

 private:
  /// "the choices are: ...".
  std::string choices(bool with_costs = false) const;
  std::optional<Column> decisive(const std::vector<Target>& targets, const Optimum* optimum) const;
  const Column& named(const Node& place, const std::string& name, bool may_be_cost = false) const;
  /// The built-in measure with those needs that is recorded on request, under whatever name it has.
  const Column* on_request(Column::Needs needs) const;
  Target own_target(const Node& bounds, Remarks& remarks) const;

  const Model& model_;
  bool has_network_;
  Columns offer_;
};

}  // namespace gossipsim
