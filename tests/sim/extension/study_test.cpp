#include <algorithm>
#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <boost/graph/adjacency_list.hpp>
#include <gossipsim/boost_graph.hpp>

#include "tests/sim/extension/scripted.hpp"

namespace gossipsim::testing {
namespace {

const std::string kStudy = R"(
replications: 7
network: {loss: 0.2, delay: 0.3}
algorithms: [async-admm, sync-admm]
stop: {time: 500, error: 1e-8}
record: {states: true}
)";
const std::string kPath = "topology={type: edges, edges: [[0, 1, 5], [1, 2, 1], [2, 3, 2]]}";

std::vector<std::vector<double>> errors_of(const api::Results& results) {
  std::vector<std::vector<double>> errors;
  errors.reserve(results.runs.size());
  for (const api::RunRecord& run : results.runs) errors.push_back(run.curve.at("error"));
  return errors;
}

template <class Vertices, class Direction>
api::GraphData weighted_path() {
  boost::adjacency_list<boost::vecS, Vertices, Direction, boost::no_property,
                        boost::property<boost::edge_weight_t, int>>
      graph;
  auto last = add_vertex(graph);
  for (const int weight : {5, 1, 2}) {
    const auto next = add_vertex(graph);
    add_edge(std::exchange(last, next), next, weight, graph);
  }
  return api::graph_data(graph, get(boost::edge_weight, graph));
}

TEST_CASE(
    "a Boost graph gives the runs of the same edges in a scenario, on any number of threads") {
  const std::string weighted = "neighbor_selection=weighted";
  const auto expected =
      errors_of(api::run_study({.scenario = kStudy, .set = {kPath, weighted}, .jobs = 1}));
  REQUIRE(expected.size() == 14);
  for (const api::GraphData& graph : {weighted_path<boost::vecS, boost::undirectedS>(),
                                      weighted_path<boost::listS, boost::directedS>()})
    CHECK(errors_of(api::run_study(
              {.scenario = kStudy, .set = {weighted}, .graph = graph, .jobs = 3})) == expected);
}

TEST_CASE("statistics are those of the runs") {
  const api::Results results = api::run_study({kStudy, {kPath, "sweep={network.loss: [0, 0.4]}"}});
  REQUIRE(results.complete);
  const api::CaseRecord& last = results.statistics.at(3);
  std::vector<double> times;
  for (const api::RunRecord& run : results.runs) {
    if (run.point == 1 && run.algorithm == "sync-admm")
      times.push_back(run.curve.at("time").back());
  }
  std::ranges::sort(times);
  CHECK(last.swept.at("network.loss") == "0.4");
  CHECK(last.reached == 7);
  CHECK(last.parameters.at("rho") > 0);
  const api::Median time = last.outcomes.at("time_to_error");
  CHECK(std::vector{time.low, time.value, time.high} ==
        std::vector{times.at(0), times.at(3), times.at(6)});
  CHECK(results.runs.back().agents == std::vector<std::string>{"0", "1", "2", "3"});
  // The error is a mean over four agents, so stop.error leaves one of them √(4 · 1e-8) at most.
  CHECK_THAT(results.runs.back().states.at(3).at(0), WithinAbs(results.optima.at(1).at(0), 2e-4));
}

TEST_CASE("progress rises to 1, and cancelling keeps the runs that had finished") {
  std::vector<double> shares;
  api::StudyRequest request{
      .scenario = kStudy, .set = {kPath}, .jobs = 1, .on_progress = [&](double share) {
        shares.push_back(share);
        return true;
      }};
  const auto all = errors_of(api::run_study(request));
  CHECK(std::ranges::is_sorted(shares));
  CHECK_THAT(shares.back(), WithinAbs(1, 1e-12));

  request.on_progress = [](double share) { return share < 0.49; };
  const api::Results part = api::run_study(request);
  CHECK_FALSE(part.complete);
  CHECK(part.runs.size() == 7);
  for (const auto& errors : errors_of(part)) CHECK(std::ranges::count(all, errors) == 1);
}

TEST_CASE("cancelling ends a run that would never end by itself") {
  int calls = 0;
  const api::Results results =
      api::run_study({.scenario = kStudy,
                      .set = {kPath, "stop={time: 1e300}"},
                      .jobs = 2,
                      .on_progress = [&](double) { return ++calls < 20; }});
  CHECK(results.runs.empty());
  CHECK(calls == 20);
}

TEST_CASE("calls share no catalog") {
  const Script script;
  for (int call = 0; call < 2; ++call)
    CHECK(run_with(scripted_type(script), kStudy, {kPath, "algorithms=[scripted]"}).complete);
  CHECK(mentions(failure_of<api::InputError>([] {
                   api::run_study({kStudy, {kPath, "algorithms=[scripted]"}});
                 }),
                 "unknown type"));
}

TEST_CASE("a graph that cannot be used, or would not be, is refused") {
  const auto refusal = [](const api::GraphData& graph, const std::vector<std::string>& set = {}) {
    return failure_of<api::InputError>([&] { api::run_study({kStudy, set, graph}); });
  };
  CHECK(mentions(refusal({}), "no agents"));
  CHECK(mentions(refusal({2, {{0, 2}}}), "(0, 2)"));
  CHECK(mentions(refusal({3, {{0, 1}}}), "disconnected"));
  CHECK(mentions(refusal({2, {{0, 1}}, {"a", "a"}}), "repeated"));
  CHECK(mentions(refusal({2, {{0, 1}}, {}, {1, 2}}), "2 weights"));
  CHECK(mentions(refusal({2, {{0, 1}}}, {kPath}), "no topology has the type"));
}

struct Bowl final : api::Cost {
  double value(const api::ConstView& x) const override {
    return (x.array() - 2).square().sum() / 2;
  }
  void gradient(const api::ConstView& x, api::View out) const override { out = x.array() - 2; }
  double smoothness() const override { return 1; }
  double convexity() const override { return 1; }
};

// So flat along its second axis that gradient steps need a million iterations.
struct Trough final : api::Cost {
  double value(const api::ConstView& x) const override {
    return (1e12 * x[0] * x[0] + (x[1] - 1) * (x[1] - 1)) / 2;
  }
  void gradient(const api::ConstView& x, api::View out) const override {
    out << 1e12 * x[0], x[1] - 1;
  }
  double smoothness() const override { return 1e12; }
};

TEST_CASE("a proximal step that runs out of iterations is counted and reported") {
  api::StudyRequest request{
      "{topology: {type: path, agents: 2}, algorithms: [{type: sync-admm, rho: 1}], "
      "stop: {updates: 2}, problem: {type: trough, dimension: 2, reference: false}}"};
  request.extensions.problems = {
      {"trough", "", {}, [](const auto&, const auto&) { return std::make_unique<Trough>(); }},
      {"bowl", "", {}, [](const auto&, const auto&) { return std::make_unique<Bowl>(); }}};
  CHECK_THAT(api::run_study(request).warnings.at(0),
             contains("2 proximal steps of \"sync-admm\" ran out of iterations"));
  request.set = {"problem.type=bowl"};
  CHECK(api::run_study(request).warnings.empty());
}

TEST_CASE("a problem and a user add any number of named measures") {
  api::StudyRequest request{kStudy, {kPath, "sweep={problem: [{type: bowl, tag: 6}, quadratic]}"}};
  request.extensions.problems = {
      {"bowl",
       "",
       {{"tag"}},
       [](auto&, auto&) { return std::make_unique<Bowl>(); },
       {{"tag", [](const api::Observation& run) { return run.parameters().at("tag"); }}}}};
  for (std::size_t agent = 0; agent < 4; ++agent) {
    request.extensions.measures.push_back(
        {"off_" + std::to_string(agent), [agent](const api::Observation& run) {
           return (run.estimate(agent) - run.optimum()).squaredNorm();
         }});
  }
  const api::Results results = api::run_study(request);
  CHECK(results.statistics.front().outcomes.at("tag").value == 6);
  CHECK_FALSE(results.statistics.back().outcomes.contains("tag"));
  const auto& curve = results.runs.back().curve;
  for (std::size_t i = 0; i < curve.at("error").size(); ++i) {
    double sum = 0;
    for (const char* name : {"off_0", "off_1", "off_2", "off_3"}) sum += curve.at(name).at(i);
    CHECK_THAT(sum / 4, WithinRel(curve.at("error")[i], 1e-12));
  }
}

TEST_CASE("a measure cannot take a column's name, or one that a file would garble") {
  const std::string name = GENERATE("error", "status", "error_low", "=a,b", "");
  api::StudyRequest request{kStudy, {kPath}};
  request.extensions.measures = {{name, [](const api::Observation&) { return 0.0; }}};
  CHECK(mentions(failure_of<std::invalid_argument>([&] { api::run_study(request); }),
                 '"' + name + '"'));
}

}  // namespace
}  // namespace gossipsim::testing
