#include "sim/scenario/option_keys.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "sim/algorithms/mixing.hpp"
#include "sim/settings/choices.hpp"

namespace gossipsim {
namespace {

struct CompressionType {
  Variant declaration;
  Compression::Kind kind;
};

const std::vector<CompressionType>& compression_types() {
  const Key k = required("k", shape::count(1), "how many entries are kept");
  static const std::vector<CompressionType> types{
      {{"none", "vectors travel whole"}, Compression::Kind::kNone},
      {{"top-k", "the entries that are largest in size", {k}}, Compression::Kind::kTopK},
      {{"random-k", "entries drawn at random", {k}}, Compression::Kind::kRandomK},
      {{"quantize",
        "each entry rounded at random to a multiple of norm/levels",
        {required("levels", shape::count(1, 1e15), "the steps from 0 to the norm")}},
       Compression::Kind::kQuantize},
  };
  return types;
}

Compression read_compression(const Node& node, std::size_t dimension) {
  Compression compression{entry_for(compression_types(), node).kind};
  if (!compression.is_on()) return compression;
  compression.count = node[compression.is_sparse() ? "k" : "levels"].count();
  if (compression.is_sparse() && compression.count > dimension)
    node["k"].fail(fmt::format("must be at most the dimension, which is {}", dimension));
  return compression;
}

struct MomentumType {
  Variant declaration;
  MomentumRule::Kind kind;
};

const std::vector<MomentumType>& momentum_types() {
  const Key beta =
      defaulted("beta", shape::probability(), "0.9", "the share of the momentum that lasts");
  static const std::vector<MomentumType> types{
      {{"heavy-ball", "Polyak's", {beta}}, MomentumRule::Kind::kHeavyBall},
      {{"nesterov", "Nesterov's, as PyTorch has it", {beta}}, MomentumRule::Kind::kNesterov},
      {{"quasi-global", "from the agent's moves, mixing included", {beta}},
       MomentumRule::Kind::kQuasiGlobal}};
  return types;
}

MomentumRule read_momentum(const Node& node) {
  const Node& beta = node.is_number() ? node : node["beta"];
  if (beta.number() == 1) beta.fail("must be below 1, or no gradient would ever fade");
  return MomentumRule::of(
      node.is_number() ? MomentumRule::Kind::kHeavyBall : entry_for(momentum_types(), node).kind,
      beta.number());
}

struct AggregationType {
  Variant declaration;
  AggregationRule::Kind kind;
};

const std::vector<AggregationType>& aggregation_types() {
  using enum AggregationRule::Kind;
  const Key faulty =
      defaulted("faulty", shape::count(0, 1e9), "1", "how many of an agent's neighbours may lie");
  static const std::vector<AggregationType> types{
      {{"mean", "by the weights"}, kMean},
      {{"trimmed-mean", "in each coordinate, without the largest and the smallest", {faulty}},
       kTrimmedMean},
      {{"median", "in each coordinate", {faulty}}, kMedian},
      {{"clipping", "by the weights, with the farthest drawn nearer", {faulty}}, kClipping},
      {{"ios", "by the weights, without the farthest", {faulty}}, kIos}};
  return types;
}

AggregationRule read_aggregation(const Node& node, const Model& model) {
  const AggregationRule rule{entry_for(aggregation_types(), node).kind,
                             node.has("faulty") ? node["faulty"].count() : 0};
  if (rule.kind == AggregationRule::Kind::kIos && greatest_outward_weight(model) >= 1)
    node.fail("ios needs weights that leave every agent some of its own; take other weights");
  return rule;
}

MixingWeights read_weights(const std::string& name, const Model& model) {
  const Graph& graph = *model.graph;
  if (name == "metropolis" || graph.edges() == 0) return {};
  if (name == "lazy") return {2, 2};
  std::uint32_t greatest_degree = 0;
  std::uint32_t greatest_pair = 0;  // No eigenvalue of the Laplacian is larger.
  for (ArcIndex arc = 0; arc < graph.arcs(); ++arc) {
    const std::uint32_t degree = graph.degree(graph.source(arc));
    greatest_degree = std::max(greatest_degree, degree);
    greatest_pair = std::max(greatest_pair, degree + graph.degree(graph.target(arc)));
  }
  if (name == "max-degree") return {1.0 + greatest_degree, 0};
  // An estimate that is too low would leave W an eigenvalue below −1.
  const Spectrum& spectrum = model.spectrum();
  const double largest =
      spectrum.exact ? spectrum.largest : std::min<double>(1.05 * spectrum.largest, greatest_pair);
  return {(spectrum.connectivity + largest) / 2, 0};
}

void read_sampling(const Node& batch, const Node* estimator, const Model& model,
                   MethodOptions& options, Remarks& remarks) {
  const Problem& problem = *model.problem;
  if (!problem.roughest_row(0)) {
    batch.fail(
        fmt::format("the problem {} has no rows of data to draw from; least-squares, "
                    "logistic, softmax, svm, mlp and your own models have",
                    model.problem_type));
  }
  const Sampling sampling{batch.count(), estimator != nullptr && estimator->text == "saga"};
  options.assumed_smoothness.clear();
  bool draws = false;
  for (AgentIndex agent = 0; agent < problem.agents(); ++agent) {
    draws |= problem.rows(agent) > sampling.batch;
    options.assumed_smoothness.push_back(
        sampled_smoothness(problem.rows(agent), model.smoothness(agent),
                           problem.roughest_row(agent).value_or(0), sampling));
  }
  options.sampling = sampling;
  if (!draws) remarks.notes.push_back(batch.located("no agent has more rows, so all are taken"));
}

}  // namespace

std::vector<Key> option_keys(const AlgorithmType& type) {
  std::vector<Key> keys;
  const auto offer = [&](Feature feature, Key key) {
    if (!type.supports.covers(feature) || declares(type.declaration, key.name)) return;
    // A user's method may have no use for an option, and should not be listed with its default.
    if (!type.is_built_in) key.fallback.clear();
    keys.push_back(std::move(key));
  };
  offer(Feature::kBatches, optional("batch", shape::count(1), "rows for a gradient; else all"));
  if (!keys.empty())
    offer(Feature::kBatches, optional("estimator", shape::word({"sgd", "saga"}),
                                      "how a batch gives a gradient; else sgd"));
  offer(Feature::kLocalSteps,
        defaulted("local_steps", shape::count(1, 1e6), "1", "gradient steps between exchanges"));
  offer(Feature::kWeights,
        defaulted("weights", shape::word({"metropolis", "lazy", "max-degree", "best-constant"}),
                  "metropolis", "the mixing matrix W"));
  offer(Feature::kCompression, optional("compression", choice_of(compression_types()),
                                        "what is sent of each vector; else all of it"));
  offer(Feature::kMomentum,
        optional("momentum", shape::either({shape::probability(), choice_of(momentum_types())}),
                 "a number is the heavy ball's beta; else none"));
  offer(Feature::kRobustRule, optional("aggregate", choice_of(aggregation_types()),
                                       "how neighbours' values are combined; else their mean"));
  return keys;
}

std::shared_ptr<const Model> with_options(const std::shared_ptr<const Model>& model,
                                          const Node& algorithm, const AlgorithmType& type,
                                          Remarks& remarks) {
  const std::vector<Key> keys = option_keys(type);
  const auto given = [&](std::string_view name) -> const Node* {
    const Node* node = algorithm.find(name);
    const bool is_option = std::ranges::count(keys, name, &Key::name) > 0;
    return is_option && node != nullptr && !node->is_default ? node : nullptr;
  };
  if (std::ranges::none_of(keys, given, &Key::name)) return model;
  const auto own = std::make_shared<Model>(*model);
  if (const Node* batch = given("batch")) {
    read_sampling(*batch, given("estimator"), *model, own->options, remarks);
  } else if (const Node* estimator = given("estimator")) {
    estimator->fail("needs \"batch\"; without one, gradients are exact");
  }
  if (const Node* steps = given("local_steps")) own->options.local_steps = steps->count();
  if (const Node* momentum = given("momentum")) own->options.momentum = read_momentum(*momentum);
  if (const Node* weights = given("weights"))
    own->options.weights = read_weights(weights->text, *model);
  if (const Node* rule = given("aggregate"))
    own->options.aggregation = read_aggregation(*rule, *own);
  if (const Node* compression = given("compression")) {
    own->options.compression = read_compression(*compression, model->problem->dimension());
    if (own->options.compression.is_on() && type.is_built_in && !type.corrects_compression) {
      remarks.notes.push_back(
          compression->located(algorithm.type() +
                               " does not make up for it, so it misses the optimum and may diverge "
                               "at any step; choco-sgd and lead do"));
    }
  }
  return own;
}

}  // namespace gossipsim
