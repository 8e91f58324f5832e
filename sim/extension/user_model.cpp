// A user's model as a `type` of `problem`: its keys, and what is tried on it before any run.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "core/problems/first_order.hpp"
#include "core/problems/neural.hpp"
#include "core/text/tokens.hpp"
#include "sim/extension/adapters.hpp"
#include "sim/extension/model_problem.hpp"
#include "sim/extension/probes.hpp"
#include "sim/scenario/placement.hpp"
#include "sim/scenario/split_keys.hpp"
#include "sim/scenario/test_set.hpp"

namespace gossipsim {
namespace {

// Finds what the model is, as opposed to what it says that it is.
class ModelTrial {
 public:
  ModelTrial(ModelSetup& setup, const Source<api::Model>& source, const Holders& holders)
      : setup_(setup),
        source_(source),
        model_{source(), setup.longest_row},
        holders_(holders),
        reach_(setup.longest_row > 0 ? 1 / setup.longest_row : 1),
        x_(setup.start + reach_ * probing_point(setup.start.size()).normalized()) {
    setup.box.project(x_);
  }

  // Returns the first thing that is amiss, if anything is. Later agents are only called.
  std::string probe() {
    constexpr std::size_t kMostProbed = 32;
    std::string first;
    std::size_t probed = 0;
    for (AgentIndex agent = 0; agent < holders_.count(); ++agent) {
      holders_.visit(agent, setup_.title, [&](const RowBlock& rows) {
        // An overflow at the start is no run's fault.
        const CheckedModel strict{model_.model, 0};
        Vector slope(x_.size());
        strict.value(setup_.start, rows);
        strict.gradient(setup_.start, rows, slope);
        gives_smoothness_ &= model_.smoothness(rows).has_value();
        const std::string amiss = probed++ < kMostProbed ? probe(rows) : "";
        if (first.empty() && !amiss.empty())
          first = fmt::format("{}, for {}: {}", setup_.title, holders_.name_of(agent), amiss);
      });
    }
    setup_.is_a_sum = is_a_sum();
    if (setup_.is_a_sum) return first;
    return setup_.title +
           ": value() is not a sum over the rows that it is given, so batches and test_loss are "
           "wrong; sum in place of a mean, and leave penalties to l1, l2 or problem.penalty";
  }

  bool gives_smoothness() const { return gives_smoothness_; }

  bool predicts() const {
    bool does = false;
    if (setup_.test) {
      setup_.test->visit(0, setup_.title, [&](const RowBlock& rows) {
        does = model_.model->predict(setup_.start, rows.features).has_value();
      });
    }
    return does;
  }

  double smoothness_of_a_row() const {
    double found = 0;
    holders_.only(some_rows(holders_.starts.back(), kRowsForSmoothness))
        .visit(0, setup_.title, [&](const RowBlock& rows) {
          const auto gradient = [&](const Vector& x) {
            Vector slope(x.size());
            model_.gradient(x, rows, slope);
            return slope;
          };
          found = row_smoothness(gradient, setup_.start);
        });
    return found;
  }

  // Points on the way that runs will take.
  std::vector<Vector> landmarks() const {
    constexpr int kSteps = 200;
    const auto trial = std::make_shared<ModelSetup>(setup_);
    trial->landmarks = {x_};
    const ModelProblem problem(trial, source_,
                               Holders::joined(std::make_shared<Holders>(holders_)));
    WholeProblem whole(problem);
    BlackBoxSolver::Function function = whole.function(true);
    // Where the loss is flat, the first step goes by its slope.
    Vector slope;
    whole.gradient(x_, slope);
    function.smoothness = std::max({function.smoothness, slope.norm() / reach_ / 100, 1e-300});
    const Vector end = BlackBoxSolver().minimize(function, x_, kSteps);
    if (!end.allFinite()) return {setup_.start, x_};
    return {setup_.start, (x_ + end) / 2, end};
  }

 private:
  std::string probe(const RowBlock& rows) {
    const auto value = [&](const Vector& x) { return model_.value(x, rows); };
    const auto gradient = [&](const Vector& x) {
      Vector slope(x.size());
      model_.gradient(x, rows, slope);
      return slope;
    };
    if (!is_gradient_of(value, gradient, x_, reach_)) {
      setup_.is_convex = false;
      return "the gradient disagrees with the value; check one against the other";
    }
    // Bounds may keep x where alone the model is defined.
    const double reach = setup_.box.is_everything() ? reach_ : 1e-3 * reach_;
    const TangentFindings found =
        probe_tangent(value, gradient, model_.smoothness(rows).value_or(kInfinity), x_, reach);
    if (!found.is_convex && std::exchange(setup_.is_convex, false))
      return "it is declared convex, but lies below its tangent";
    return found.is_smooth ? "" : "the gradient changes faster than smoothness() says";
  }

  bool is_a_sum() const {
    const Index count = std::min<Index>(holders_.starts.back(), 16);
    if (count < 2) return true;
    const Holders halves{
        holders_.rows, {0, count / 2, count}, [](AgentIndex) { return "the first rows"; }};
    const auto value = [&](const Holders& holders, AgentIndex part) {
      double found = 0;
      holders.visit(part, setup_.title,
                    [&](const RowBlock& rows) { found = model_.value(x_, rows); });
      return found;
    };
    const double first = value(halves, 0);
    const double second = value(halves, 1);
    const double both = value({holders_.rows, {0, count}, halves.name_of}, 0);
    return !(std::abs(first + second - both) > 1e-5 * (std::abs(first) + std::abs(second)));
  }

  ModelSetup& setup_;
  const Source<api::Model>& source_;
  CheckedModel model_;
  const Holders& holders_;
  double reach_;  // A move of x that changes a linear prediction by 1 at most.
  Vector x_;
  bool gives_smoothness_ = true;
};

bool has_classes(const Dataset& data) {
  return std::ranges::all_of(data.labels, [](double label) { return label == std::floor(label); });
}

void examine(ModelSetup& setup, const Source<api::Model>& source, const Holders& holders,
             const Dataset& data, const Node& node, Remarks& remarks) {
  ModelTrial trial(setup, source, holders);
  // Dropout, batch statistics and single precision would all fail the probes.
  if (setup.neural) {
    setup.row_smoothness = trial.smoothness_of_a_row();
  } else if (const std::string amiss = trial.probe(); !amiss.empty()) {
    remarks.warnings.push_back(node.located(amiss));
  }
  const bool predicts = trial.predicts();
  setup.has_accuracy = predicts && has_classes(data);
  if (predicts && !setup.has_accuracy)
    remarks.notes.emplace_back("the labels are no classes, so there is no test_accuracy");
  if (setup.neural || trial.gives_smoothness()) return;
  setup.landmarks = trial.landmarks();
  remarks.notes.push_back(fmt::format(
      "{} gives no smoothness, so that is estimated from its gradients at a few points; auto steps "
      "go by it, and may be too long",
      setup.title));
}

std::size_t neural_dimension(const Node& node, std::size_t weights, const Graph& graph) {
  if (node.has("dimension") && node["dimension"].count() != weights)
    node["dimension"].fail(fmt::format("the network has {} weights; leave this out", weights));
  check_network_size(node, static_cast<double>(weights), graph.agents());
  return weights;
}

Task model_task(const api::ModelType& type, const ClassFacts<api::Model>& facts, const Node& node,
                const Graph& graph, const Streams& streams, Remarks& remarks) {
  const auto& neural = facts.neural;
  const BuiltData built =
      build_data(node, neural && neural->needs_classes ? Labels::kClasses : Labels::kAny, graph,
                 streams, remarks);
  const Dealt dealt = deal(node["split"], built.data, graph, streams, remarks);
  const api::Values values = values_in(node, type.parameters);
  const Source<api::Model> source = facts.source_of(type.make(values), type.name);
  const std::size_t dimension = neural ? neural_dimension(node, neural->dimension(*source()), graph)
                                : node.has("dimension") ? node["dimension"].count()
                                                        : built.data->features();
  const Box box = read_bounds(node, dimension);
  const Holders holders = node["data"].blamed_for([&] {
    return Holders::of(*built.data, *dealt.to_agents,
                       [&graph](AgentIndex agent) { return "agent " + quote(graph.id(agent)); });
  });
  const auto setup = std::make_shared<ModelSetup>(
      ModelSetup{.title = facts.title.empty() ? type.name : facts.title,
                 .l1 = node["l1"].number(),
                 .l2 = node["l2"].number(),
                 .box = box,
                 .start = typical_start(node, dimension, box),
                 .longest_row = holders.rows->features.rowwise().norm().maxCoeff(),
                 .is_convex = type.convex,
                 .neural = neural});
  decltype(Task::draw_start) draw_start;
  if (neural) {
    draw_start = [draw = neural->draw_start, model = source()](Rng& rng, std::span<double> x) {
      draw(*model, rng.bits(), x);
    };
    if (!node.has("start"))
      Start{.draw_common = draw_start}.place(0, {}, box, as_span(setup->start));
  }
  if (built.test)
    setup->test =
        node["test"].blamed_for([&] { return Holders::of_all(*built.test, "the test rows"); });
  examine(*setup, source, holders, *built.data, node, remarks);
  if (!neural && !type.convex && !node["reference"].boolean()) {
    remarks.notes.push_back(setup->title +
                            " is not declared convex, so there is no optimum, and no error or gap");
  }
  const auto problem = std::make_shared<const ModelProblem>(setup, source, holders);
  Task task{.objective = problem,
            .data = built.data,
            .shares = dealt.to_agents,
            .problem = problem,
            .in_batches =
                [=, data = built.data](std::size_t count) {
                  const auto name_of = [](AgentIndex batch) {
                    return fmt::format("batch {}", batch + 1);
                  };
                  return std::make_shared<const ModelProblem>(
                      setup, source, Holders::of(*data, dealt.to_batches(count), name_of));
                },
            .has_black_box_costs = true,
            .is_convex = setup->is_convex,
            .draw_start = draw_start,
            .on_rows =
                [setup, source, name_of = holders.name_of](const auto& data, const Shares& some) {
                  return std::make_shared<const ModelProblem>(setup, source,
                                                              Holders::of(*data, some, name_of));
                }};
  add_model_measures(built, setup->has_accuracy, task);
  for (const api::MeasureType& measure : type.measures)
    task.measures.push_back(adapt(measure, values));
  return task;
}

}  // namespace

ProblemRecipe adapt(const api::ModelType& type, const ClassFacts<api::Model>& facts) {
  refuse_automatic(type.parameters);
  for (const api::Parameter& parameter : type.parameters) {
    if (is_among(parameter.name, "start optimum penalty"))
      throw std::invalid_argument(type.name + " cannot have a parameter named " +
                                  quote(parameter.name));
  }
  for (const api::MeasureType& measure : type.measures) check_measure_name(measure.name);
  const Key dimension =
      optional("dimension", dimension_key().shape, "the length of x; else the number of features");
  return {.declaration = declare(
              type.name, type.help, type.parameters,
              {data_key(), dimension, l1_key(), l2_key(), split_key(), test_key(), bounds_key()}),
          .make = std::bind_front(model_task, std::cref(type), facts),
          .is_convex = type.convex};
}

}  // namespace gossipsim
