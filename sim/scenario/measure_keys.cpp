#include "sim/scenario/measure_keys.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "core/support/joined_text.hpp"
#include "core/text/tokens.hpp"
#include "sim/settings/suggestion.hpp"

namespace gossipsim {

MeasureChoice::MeasureChoice(const Model& model, bool has_optimum, bool has_network)
    : model_(model), has_network_(has_network) {
  Columns added;
  for (const Measure& measure : model.measures) added.push_back(measure.column);
  offer_ = columns_with(std::move(added), has_optimum);
}

std::string MeasureChoice::choices(bool with_costs) const {
  std::vector<std::string> names;
  for (const bool costs : {true, false}) {
    for (const Column& column : offer_) {
      if (column.is_cost() == costs && (with_costs || !costs)) names.push_back(column.name);
    }
  }
  return "the choices are: " + joined_text(names, ", ");
}

const Column& MeasureChoice::named(const Node& place, const std::string& name,
                                   bool may_be_cost) const {
  const Column* column = find_column(offer_, to_lower(name));
  if (column != nullptr && (may_be_cost || !column->is_cost())) return *column;
  const Column known = known_column(to_lower(name));
  std::string cause = fmt::format("unknown {} {};", may_be_cost ? "value" : "measure", quote(name));
  if (column != nullptr) {
    cause = fmt::format("{0} is a cost, which stop.{0} limits;", known.name);
  } else if (known.needs != Column::Needs::kNothing) {
    cause =
        fmt::format("{}needs {};", place.key == name ? "" : known.name + " ", text_of(known.needs));
  } else if (const std::string near = suggest(name, column_names(offer_)); near.ends_with('?')) {
    cause += " " + near + " All";
  }
  place.fail(cause + " " + choices(may_be_cost));
}

const Column* MeasureChoice::on_request(Column::Needs needs) const {
  const auto found = std::ranges::find_if(offer_, [needs](const Column& column) {
    return column.group == Column::Group::kOnRequest && column.needs == needs;
  });
  return found == offer_.end() ? nullptr : &*found;
}

std::vector<Target> MeasureChoice::targets(const Node& stop, Remarks& remarks) const {
  std::vector<Target> targets;
  for (const Ending key : {Ending::kError, Ending::kGap, Ending::kDualityGap}) {
    const Node* value = stop.find(name_of(key));
    if (value == nullptr) continue;
    if (key == Ending::kDualityGap && find_column(offer_, value->key) == nullptr) {
      value->fail(
          (model_.estimate_from ? "a networked method" : "the problem " + model_.problem_type) +
          " has no duality gap, as svm has on one machine; stop.gap may serve");
    }
    Target& target =
        targets.emplace_back(Target{key, {{named(*value, value->key), value->number()}}});
    if (key == Ending::kGap && has_network_ && model_.rules.gap_is_of_agents)
      target.bounds.push_back({*on_request(Column::Needs::kOptimum), value->number()});
  }
  if (stop.has("target")) targets.push_back(own_target(stop["target"], remarks));
  return targets;
}

Target MeasureChoice::own_target(const Node& bounds, Remarks& remarks) const {
  if (bounds.items.empty()) bounds.fail("name a measure and its value; " + choices());
  Target target{Ending::kTarget};
  for (const Node& entry : bounds.items) {
    const Column& measure = named(entry, entry.key);
    if (measure.kind == Column::Kind::kVanishing && entry.number() < 0)
      entry.fail(
          fmt::format("must be at least 0, which is its value at the optimum; got {}", entry.text));
    if (measure.needs == Column::Needs::kTestClasses && entry.number() > 1)
      entry.fail(fmt::format("is a share, and so at most 1; got {}", entry.text));
  }
  // In the table's order, since that of a map says nothing.
  for (const Column& column : offer_) {
    for (const Node& entry : bounds.items) {
      if (to_lower(entry.key) == column.name) target.bounds.push_back({column, entry.number()});
    }
  }
  const auto is_of_the_mean = [](const Bound& bound) {
    return bound.measure.number == &Sample::gap || bound.measure.needs == Column::Needs::kGradient;
  };
  if (has_network_ && std::ranges::all_of(target.bounds, is_of_the_mean)) {
    remarks.warnings.push_back(bounds.located(
        "this looks only at the agents' mean, and can be met while they disagree; add consensus"));
  }
  return target;
}

Columns MeasureChoice::requested(const Node& record) const {
  Columns columns;
  // Nothing else would say how good such a model is.
  const Column* train_loss = on_request(Column::Needs::kData);
  if (!model_.is_convex && train_loss != nullptr) columns.push_back(*train_loss);
  for (const Column& column : offer_) {
    if (column.is_of_epochs() || column.needs == Column::Needs::kDispatch)
      columns.push_back(column);
  }
  if (const Node* names = record.find("measures")) {
    for (const Node& name : names->items) columns.push_back(named(name, name.text));
  }
  return columns;
}

std::optional<Column> MeasureChoice::tuned_by(const Node& scenario) const {
  const Node* tune = scenario.find("tune");
  if (tune == nullptr || !tune->is_map()) return std::nullopt;
  const Column& by = named((*tune)["by"], (*tune)["by"].text, true);
  if (by.is_cost() && !(*tune)["by"].is_default && model_.network.timeline.changes_costs())
    (*tune)["by"].fail("with problem.change every run goes to its end, so name a measure; " +
                       choices());
  return by.is_cost() ? std::nullopt : std::optional(by);
}

std::optional<Column> MeasureChoice::decisive(const std::vector<Target>& targets,
                                              const Optimum* optimum) const {
  const bool is_by_own_measure = model_.rules.tunes_by_own_measure;
  if (const Column* mean_error = on_request(Column::Needs::kChangingCosts);
      mean_error != nullptr && optimum->unique)
    return *mean_error;
  if (!targets.empty() &&
      (is_by_own_measure || optimum == nullptr || targets[0].key == Ending::kTarget))
    return targets[0].own_measure();
  if (optimum == nullptr) {
    const Column* train_loss = on_request(Column::Needs::kData);
    return train_loss != nullptr ? std::optional(*train_loss) : std::nullopt;
  }
  if (!is_by_own_measure) {
    const bool is_by_error =
        optimum->unique && (targets.empty() || targets[0].key == Ending::kError);
    return known_column(is_by_error ? "error" : "gap");
  }
  if (!model_.data && optimum->unique) return known_column("error");
  return has_network_ ? *on_request(Column::Needs::kOptimum) : known_column("gap");
}

Column MeasureChoice::for_tuning(const Node& tune, const std::optional<Column>& tuned_by,
                                 const std::vector<Target>& targets,
                                 const std::optional<Optimum>& optimum, Remarks& remarks) const {
  const std::optional<Column> measure =
      tuned_by ? tuned_by : decisive(targets, optimum ? &*optimum : nullptr);
  if (!measure) {
    tune.fail(
        "nothing says which trial is better, since problem.reference is false; name a measure in "
        "tune.by or stop.target; " +
        choices());
  }
  if (tuned_by && !targets.empty() && !model_.network.timeline.changes_costs()) {
    remarks.warnings.push_back(
        tune.located(fmt::format("the steps are tuned by {} where a run ends, and not to reach the "
                                 "target soon; by: time does that",
                                 tuned_by->name)));
  }
  bool sees_test_rows = measure->is_on_test_rows();
  for (const Target& target : targets) {
    for (const Bound& bound : target.bounds) sees_test_rows |= bound.measure.is_on_test_rows();
  }
  if (sees_test_rows) {
    remarks.notes.emplace_back(
        "the steps are tuned on the test rows, so the results on those rows are optimistic");
  }
  return *measure;
}

}  // namespace gossipsim
