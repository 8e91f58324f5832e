#include "sim/scenario/measure_list.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "core/support/memory.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// Each algorithm at time 0 in turn, as its first sample will see it.
class FirstReadings {
 public:
  explicit FirstReadings(const Experiment& experiment) : experiment_(experiment) {}

  const Reading* next() {
    if (next_ == experiment_.algorithms.size()) return nullptr;
    const Model& model = *experiment_.model;
    const Algorithm& algorithm = experiment_.algorithms[next_++];
    algorithm.settings.blamed_for([&] { check_memory(algorithm.memory, "one run"); });
    process_ = algorithm.launch({experiment_.seed, 0}, nullptr);
    mean_ = exact_mean(*process_, model.objective->dimension());
    return &reading_.emplace(
        Reading{mean_, model.minimizer(), *process_, *model.objective, model.problem.get()});
  }

 private:
  const Experiment& experiment_;
  std::size_t next_ = 0;
  std::unique_ptr<Process> process_;
  std::vector<double> mean_;
  std::optional<Reading> reading_;
};

}  // namespace

bool needs_readings(const std::vector<Measure>& declared) {
  return std::ranges::any_of(declared, [](const Measure& one) { return bool{one.unfold}; });
}

std::vector<Measure> settle_measures(const std::vector<Measure>& declared,
                                     const Experiment& experiment, const Node& problem) {
  std::vector<Measure> measures;
  for (const Measure& measure : declared) {
    FirstReadings readings(experiment);
    for (Measure& part :
         measure.unfold ? measure.unfold([&] { return readings.next(); }) : std::vector{measure})
      measures.push_back(std::move(part));
  }
  std::set<std::string> names;
  for (const Measure& measure : measures) {
    const Column& column = measure.column;
    if (column.group != Column::Group::kOnRequest && !names.insert(column.name).second)
      problem.fail("two measures are named " + quote(column.name));
  }
  // A program may have taken such a name before we did, and keeps it.
  for (Measure& measure : measures) {
    if (measure.column.group != Column::Group::kOnRequest) continue;
    while (names.contains(measure.column.name)) measure.column.name.insert(0, "built_in_");
  }
  return measures;
}

}  // namespace gossipsim
