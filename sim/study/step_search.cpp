#include "sim/study/step_search.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

// Distances are in doublings of a step.
constexpr double kCoarse = 0.5;
constexpr double kFine = 0.125;
constexpr double kLongestStride = 4;
constexpr int kMostSetbacks = 3;
// The time to a target is jagged in the step, so the best may lie beside any that is this close.
constexpr double kPromising = 1.5;
constexpr int kMostFinePasses = 2;

// Short enough to be copied into a paper or a scenario.
double to_three_digits(double value) {
  return parse_number(fmt::format("{:.3g}", value)).value_or(value);
}

class StepSearch {
  using Position = std::vector<double>;

 public:
  StepSearch(const std::vector<SearchSpace::Axis>& axes, const Landscape& landscape)
      : axes_(axes), landscape_(landscape), best_position_(axes.size()) {}

  std::size_t run() {
    visit(best_position_);
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      extend(axis);
      refine(axis, kCoarse, kPromising);
    }
    for (int pass = 0; pass < kMostFinePasses; ++pass) {
      const std::size_t before = best_;
      for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
        if (axes_.size() > 1) extend(axis);
        refine(axis, kFine, 1);
      }
      if (best_ == before) break;
    }
    return best_;
  }

 private:
  const Trial& best() const { return trials_[best_]; }
  bool is_spent() const { return trials_.size() >= kMostTrialsPerKey * axes_.size(); }

  std::vector<double> values_at(const Position& position) {
    std::vector<double> values;
    for (const SearchSpace::Axis& axis : axes_) {
      const auto [center, is_new] = centers_.try_emplace(values);
      if (is_new) center->second = std::clamp(landscape_.center(values), axis.low, axis.high);
      const double value = center->second * std::exp2(position[values.size()]);
      values.push_back(std::clamp(to_three_digits(value), axis.low, axis.high));
    }
    return values;
  }

  std::size_t visit(const Position& position) {
    const std::vector<double> values = values_at(position);
    const std::size_t index = std::ranges::find(trials_, values, &Trial::values) - trials_.begin();
    if (index == trials_.size()) {
      Trial trial = landscape_.try_out(values, trials_.empty() ? nullptr : &best());
      trials_.push_back(std::move(trial));
      if (trials_.back().beats(best())) {
        best_ = index;
        best_position_ = position;
      }
    }
    return visited_[position] = index;
  }

  // Walks away from the best in both directions, until that is plainly no use.
  void extend(std::size_t axis) {
    const Position origin = best_position_;
    const std::size_t at_origin = best_;
    const double first = best().status == Trial::Status::kDiverged ? -1 : 1;
    for (const double direction : {first, -first}) {
      Position position = origin;
      double stride = 1;
      std::size_t last = at_origin;
      for (int setbacks = 0, steps = 1; setbacks < kMostSetbacks && !is_spent(); ++steps) {
        position[axis] += direction * stride;
        const std::size_t index = visit(position);
        if (std::exchange(last, index) == index) break;  // The range has ended.
        if (index == best_ || best().status == Trial::Status::kDiverged) {
          setbacks = 0;
          if (steps > 2) stride = std::min(2 * stride, kLongestStride);
        } else {
          setbacks += is_hopeless(trials_[index]) ? kMostSetbacks : 1;
        }
      }
    }
  }

  bool is_hopeless(const Trial& trial) const {
    return trial.status == Trial::Status::kDiverged ||
           (trial.cost == kInfinity && best().cost < kInfinity);
  }

  // Halves the gaps beside the good trials on the line through the best, the better ones first.
  void refine(std::size_t axis, double resolution, double margin) {
    while (!is_spent()) {
      const std::optional<Position> middle = next_gap(axis, resolution, margin);
      if (!middle) return;
      visit(*middle);
    }
  }

  std::optional<Position> next_gap(std::size_t axis, double resolution, double margin) const {
    std::optional<Position> middle;
    const Trial* beside_middle = nullptr;
    const std::pair<const Position, std::size_t>* below = nullptr;
    for (const auto& above : visited_) {
      Position on_line = best_position_;
      on_line[axis] = above.first[axis];
      if (on_line != above.first) continue;
      const auto* lower = std::exchange(below, &above);
      if (lower == nullptr || lower->second == above.second ||
          above.first[axis] - lower->first[axis] <= resolution)
        continue;
      for (const std::size_t end : {lower->second, above.second}) {
        const Trial& trial = trials_[end];
        const bool is_promising = end == best_ || trial.cost < margin * best().cost;
        if (!is_promising || (beside_middle != nullptr && !trial.beats(*beside_middle))) continue;
        beside_middle = &trial;
        on_line[axis] = (lower->first[axis] + above.first[axis]) / 2;
        middle = on_line;
      }
    }
    return middle;
  }

  const std::vector<SearchSpace::Axis>& axes_;
  const Landscape& landscape_;
  std::map<std::vector<double>, double> centers_;
  std::map<Position, std::size_t> visited_;
  std::vector<Trial> trials_;
  std::size_t best_ = 0;
  Position best_position_;
};

}  // namespace

std::size_t search_steps(const std::vector<SearchSpace::Axis>& axes, const Landscape& landscape) {
  return StepSearch(axes, landscape).run();
}

}  // namespace gossipsim
