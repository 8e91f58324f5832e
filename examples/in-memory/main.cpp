// A study on a Boost graph, with a protocol and a measure of our own. Nothing touches the disk.

#include <algorithm>
#include <cstddef>
#include <cstdio>
#include <exception>

#include <boost/graph/adjacency_list.hpp>
#include <gossipsim/boost_graph.hpp>
#include <gossipsim/study.hpp>

#include "retrying_admm.hpp"

namespace {

constexpr const char* kScenario = R"(
replications: 20
network: {delay: {type: uniform, max: 0.08}}
algorithms: [async-admm, retrying-admm]
stop: {time: 5000, error: 1e-10}
sweep: {network.loss: [0, 0.5]}
)";

// Two rings of five, joined at every agent: a pentagon outside and a star inside.
auto petersen_graph() {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> graph(10);
  for (int i = 0; i < 5; ++i) {
    add_edge(i, (i + 1) % 5, graph);
    add_edge(5 + i, 5 + (i + 2) % 5, graph);
    add_edge(i, 5 + i, graph);
  }
  return graph;
}

double worst_error(const api::Observation& run) {
  double worst = 0;
  for (std::size_t agent = 0; agent < run.agents(); ++agent)
    worst = std::max(worst, (run.estimate(agent) - run.optimum()).squaredNorm());
  return worst;
}

}  // namespace

int main() try {
  api::StudyRequest request{kScenario};
  request.graph = api::graph_data(petersen_graph());
  request.extensions.protocols = {RetryingAdmm::type()};
  request.extensions.measures = {{"worst_error", worst_error}};

  std::puts("loss  algorithm      reached   time  messages  worst_error");
  for (const api::CaseRecord& row : api::run_study(request).statistics) {
    std::printf("%-4s  %-13s  %7d  %5.1f  %8.0f  %11.1e\n", row.swept.at("network.loss").c_str(),
                row.algorithm.c_str(), static_cast<int>(row.reached),
                row.outcomes.at("time_to_error").value, row.outcomes.at("messages_to_error").value,
                row.outcomes.at("worst_error").value);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
