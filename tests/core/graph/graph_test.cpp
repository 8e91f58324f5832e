#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "core/graph/components.hpp"
#include "core/graph/generators.hpp"
#include "core/graph/id_table.hpp"
#include "core/graph/readers/edge_list.hpp"
#include "tests/core/graph/build.hpp"

using namespace gossipsim;
using testing::build;
using Texts = std::vector<std::string>;

namespace {

Graph parse(const std::string& text, Remarks& remarks) {
  return {read_edge_list({"g.txt", text}, remarks), remarks};
}

Graph parse(const std::string& text) {
  Remarks remarks;
  return parse(text, remarks);
}

Texts ids(const Graph& graph) {
  Texts all;
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    all.push_back(graph.id(agent));
    CHECK(graph.find_agent(all.back()) == agent);
  }
  return all;
}

}  // namespace

TEST_CASE("arcs are sorted and paired with their reverses") {
  Rng rng = testing::seeded();
  const Graph graph = build(generate::regular(30, 5, rng));
  for (AgentIndex agent = 0; agent < graph.agents(); ++agent) {
    CHECK(std::is_sorted(graph.neighbors(agent).begin(), graph.neighbors(agent).end()));
    for (ArcIndex arc = graph.first_arc(agent); arc < graph.end_arc(agent); ++arc) {
      CHECK(graph.source(arc) == agent);
      CHECK(graph.find_arc(graph.target(arc), agent) == graph.reverse(arc));
    }
  }
}

TEST_CASE("parallel edges merge and loops drop, with one note") {
  Remarks remarks;
  const Graph graph = parse("2 1 5\n1 2 7\n3 3 1\n2 3 0.5\n2 1 9", remarks);
  CHECK(graph.weights() == std::vector<double>{5, 5, 0.5, 0.5});
  CHECK(remarks.notes.back() ==
        "merged 2 parallel edges (the first weight counts) and dropped 1 self-loop");
}

TEST_CASE("integer ids are put in numeric order, and names are not") {
  CHECK(ids(parse("10 9\n-3 100000000000000000001\n100000000000000000000 9")) ==
        Texts{"-3", "9", "10", "100000000000000000000", "100000000000000000001"});
  CHECK(ids(parse("10 9\n9 c#\nc# 2")) == Texts{"10", "9", "c#", "2"});
  CHECK(ids(parse("% a\n# b\nNew York, Chicago\nChicago,Denver")) ==
        Texts{"New York", "Chicago", "Denver"});
  CHECK_FALSE(parse("0 5").find_agent("1"));
  const Graph numbered = build(generate::path(3));
  CHECK(ids(numbered) == Texts{"1", "2", "3"});
  for (const char* id : {"0", "4", "x"}) CHECK_FALSE(numbered.find_agent(id));
}

TEST_CASE("two spellings of one number earn a warning") {
  Remarks remarks;
  parse("1 2\n01 3", remarks);
  CHECK_THAT(remarks.warnings.at(0), contains("are two agents"));
}

TEST_CASE("the id table keeps its numbers as it grows") {
  IdTable table;
  for (AgentIndex i = 0; i < 2000; ++i) REQUIRE(table.intern(std::to_string(i % 1000)) == i % 1000);
  CHECK(table.release().at(999) == "999");
  CHECK(table.intern("5") == 0);
}

TEST_CASE("ids that begin alike are different agents, whatever their length") {
  Texts names;
  for (std::size_t length = 0; length < 20; ++length) {
    for (char last = 'a'; last <= 'z'; ++last) names.push_back(std::string(length, 'a') + last);
  }
  IdTable table;
  for (AgentIndex i = 0; i < 2 * names.size(); ++i)
    REQUIRE(table.intern(names[i % names.size()]) == i % names.size());
  CHECK(table.release() == names);
}

TEST_CASE("the largest component keeps ids, weights, positions and labels") {
  const Graph graph = build({.agents = 6,
                             .edges = {{0, 2}, {5, 1}, {3, 5}},
                             .weights = {1, 2, 3},
                             .positions = {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}},
                             .labels = {"a", "b", "c", "d", "e", "f"},
                             .geographic = true});
  CHECK(component_sizes(graph) == std::vector<std::size_t>{3, 2, 1});
  const Graph largest = largest_component(graph);
  CHECK(ids(largest) == Texts{"2", "4", "6"});
  CHECK(largest.weights() == std::vector<double>{2, 3, 2, 3});
  CHECK(largest.positions().at(1).x == 3);
  CHECK(largest.labels() == Texts{"b", "d", "f"});
  CHECK(largest.geographic());
  CHECK(ids(largest_component(parse("3 4\n1 2"))) == Texts{"1", "2"});
}
