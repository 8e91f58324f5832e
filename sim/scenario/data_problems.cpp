#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/problems/composite_forms.hpp"
#include "core/problems/regression.hpp"
#include "core/problems/svm.hpp"
#include "core/problems/tv_regression.hpp"
#include "core/support/joined_text.hpp"
#include "sim/algorithms/class_values.hpp"
#include "sim/engine/process.hpp"
#include "sim/scenario/data.hpp"
#include "sim/scenario/data_generators.hpp"
#include "sim/scenario/placement.hpp"
#include "sim/scenario/problem.hpp"
#include "sim/scenario/split_keys.hpp"
#include "sim/scenario/test_set.hpp"

namespace gossipsim {
namespace {

using Values = std::span<const double>;

// Wen et al.'s Err and fval.
std::vector<Measure> truth_measures(const BuiltData& built) {
  if (built.truth.empty()) return {};
  return {{known_column("truth_distance"),
           [truth = Vector(as_vector(built.truth))](const Reading& at) {
             return (as_vector(at.mean) - truth).norm();
           }},
          {known_column("fval"), [f = regression_composite(Loss::kSquared, *built.data, 0, 0).f,
                                  all = built.data->rows()](const Reading& at) {
             const std::size_t rows = at.problem != nullptr ? at.problem->all_rows() : all;
             return rows == all
                        ? f->value(as_vector(at.mean))
                        : static_cast<double>(rows) * at.problem->score(false, at.mean, {}).loss;
           }}};
}

Measure objective_measure() {
  return {known_column("objective"),
          [](const Reading& at) { return at.objective.objective(at.mean); }};
}

Task regression(Loss loss, const Node& node, const Graph& graph, const Streams& streams,
                Remarks& remarks) {
  const Labels labels = loss == Loss::kSquared    ? Labels::kNumbers
                        : loss == Loss::kLogistic ? Labels::kTwoClasses
                                                  : Labels::kClasses;
  const BuiltData built = build_data(node, labels, graph, streams, remarks);
  const Box box = read_bounds(node, built.data->outputs * built.data->features());
  const double l1 = node["l1"].number();
  const double l2 = node["l2"].number();
  const Dealt dealt = deal(node["split"], built.data, graph, streams, remarks);
  const std::shared_ptr<const Problem> problem = node.blamed_for(
      [&] { return make_regression(loss, built.data, *dealt.to_agents, l1, l2, box); });
  Task task{.objective = problem,
            .data = built.data,
            .shares = dealt.to_agents,
            .problem = problem,
            .in_batches =
                [=, data = built.data](std::size_t count) {
                  return make_regression(loss, data, dealt.to_batches(count), l1, l2, box);
                },
            .composite = [form = std::make_shared<Composite>(regression_composite(
                              loss, *built.data, l1, l2, box))] { return form; },
            .measures = truth_measures(built),
            .on_rows =
                [=](const auto& data, const Shares& shares) {
                  return make_regression(loss, data, shares, l1, l2, box);
                }};
  add_row_measures(loss, built, task.measures);
  return task;
}

// The factors on c for the classes −1 and +1.
std::array<double, 2> read_class_weights(const Node* weights, const BuiltData& built) {
  if (weights == nullptr) return {1, 1};
  const auto rows = static_cast<double>(built.data->rows());
  const auto positives = static_cast<double>(std::ranges::count(built.data->labels, 1.0));
  if (weights->is_scalar()) return {rows / 2 / (rows - positives), rows / 2 / positives};
  const auto [negative, positive] = read_class_values(*weights, *built.data);
  return {negative.value_or(1), positive.value_or(1)};
}

Task svm(const Node& node, const Graph& graph, const Streams& streams, Remarks& remarks) {
  const BuiltData built = build_data(node, Labels::kTwoClasses, graph, streams, remarks);
  const std::array<double, 2> factors = read_class_weights(node.find("class_weights"), built);
  const double c = node["c"].number();
  const auto shares = deal(node["split"], built.data, graph, streams, remarks).to_agents;
  const double l2 = node["l2"].number();
  const auto problem =
      std::make_shared<const SvmProblem>(built.data, shares, c * factors[0], c * factors[1], l2);
  const auto gap = [problem](const Reading& at) {
    return problem->objective(at.mean) - problem->lower_bound(as_vector(at.process.iterate()));
  };
  Task task{
      .objective = problem,
      .data = built.data,
      .shares = shares,
      .problem = problem,
      .composite =
          [problem] { return std::shared_ptr<const Composite>(problem, &problem->dual()); },
      .estimate_from = [problem](Values gamma) { return problem->primal_for(as_vector(gamma)); },
      .measures = {{known_column("duality_gap"), gap}, objective_measure()},
      .on_rows =
          [=](const auto& data, const Shares& some) {
            return svm_on_some_rows(*data, some, c * factors[0], c * factors[1], l2);
          }};
  add_row_measures(std::nullopt, built, task.measures);
  return task;
}

Task tv_regression(const Node& node, const Graph& graph, const Streams& streams, Remarks& remarks) {
  const BuiltData built = build_data(node, Labels::kNumbers, graph, streams, remarks);
  const Node& sizes =
      !node.has("shape") && node["data"].has("shape") ? node["data"]["shape"] : node["shape"];
  const std::vector<std::size_t> shape = sizes.blamed_for([&] { return read_array_shape(sizes); });
  const std::size_t cells =
      std::accumulate(shape.begin(), shape.end(), std::size_t{1}, std::multiplies<>());
  if (cells != built.data->features()) {
    sizes.fail(fmt::format("{} is {} cells, but the data has {} features",
                           joined_text(shape, " x "), cells, built.data->features()));
  }
  const double alpha = node["alpha"].number();
  const double ratio = node["l1_ratio"].number();
  const auto problem =
      std::make_shared<const TvRegression>(*built.data, shape, alpha * ratio, alpha * (1 - ratio));
  Task task{
      .objective = problem,
      .data = built.data,
      .composite =
          [problem] { return std::shared_ptr<const Composite>(problem, &problem->composite()); },
      .measures = truth_measures(built)};
  task.measures.push_back(objective_measure());
  add_row_measures(Loss::kSquared, built, task.measures);
  return task;
}

}  // namespace

std::vector<ProblemRecipe> data_problem_types() {
  const Key data = data_key();
  const std::vector<Key> regression_keys{data,        l1_key(),   l2_key(),
                                         split_key(), test_key(), bounds_key()};
  return {{{"least-squares", "linear regression: lasso, ridge or both", regression_keys},
           std::bind_front(regression, Loss::kSquared)},
          {{"logistic", "logistic regression on two classes", regression_keys},
           std::bind_front(regression, Loss::kLogistic)},
          {{"softmax", "logistic regression on any number of classes", regression_keys},
           std::bind_front(regression, Loss::kSoftmax)},
          {{"svm",
            "a linear support vector machine with an intercept",
            {data, defaulted("c", shape::positive(), "1", "the weight of the hinge loss"),
             defaulted("l2", shape::positive(), "1", l2_key().help),
             optional("class_weights",
                      shape::either({shape::word({"balanced"}), shape::table(shape::positive())}),
                      "a factor on c per label"),
             test_key(), split_key()}},
           svm,
           false},
          {{"tv-regression",
            "least squares with l1 and total variation, on one machine",
            {data,
             optional("shape", array_shape(),
                      "the sizes of x as an array; else those of the generated volume"),
             defaulted("alpha", shape::positive(), "1", "the weight of both penalties"),
             defaulted("l1_ratio", shape::probability(), "0.5", "the l1 norm's share of alpha"),
             test_key()}},
           tv_regression,
           false}};
}

}  // namespace gossipsim
