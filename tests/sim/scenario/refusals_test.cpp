#include <string>
#include <vector>

#include "tests/support/catch.hpp"
#include "tests/support/studies.hpp"

namespace gossipsim::testing {
namespace {

struct Mistake {
  const char* text;
  const char* cause;
};

const std::string kClasses = R"(
topology: {type: ring, agents: 6}
problem:
  type: softmax
  l2: 1
  reference: false
  data: {type: clusters, rows: 300, features: 10, classes: 4, distance: 5}
  split: by-label
  test: {share: 0.3}
algorithms: [{type: sync-gradient, batch: 4, power: 0}, gossip-gradient]
)";

// Each text is added to the scenario, and its refusal must give a place there too.
void check_lines(const std::string& scenario, const std::vector<Mistake>& mistakes) {
  for (const Mistake& mistake : mistakes) {
    INFO(mistake.text);
    CHECK_THAT(refusal(scenario + mistake.text), contains(mistake.cause) && contains("scenario:"));
  }
}

// Each text is an option of --set.
void check_options(const std::string& scenario, const std::vector<Mistake>& mistakes) {
  for (const Mistake& mistake : mistakes) {
    INFO(mistake.text);
    CHECK_THAT(refusal(scenario, {mistake.text}), contains(mistake.cause));
  }
}

TEST_CASE("a mistake in a key is named with its place") {
  check_lines(
      kBasic,
      {{"network:\n  los: 1", R"(scenario:4:3: network.los: unknown key; did you mean "loss"?)"},
       {"seed: 1\nseed: 2", R"(scenario:4:1: repeated key "seed")"},
       {"replications: many", "scenario:3:1: replications: must be a whole number"},
       {"network: {loss: 1.5}", "network.loss: must be a number from 0 to 1; got 1.5"},
       {"stop: {time: .nan}", "stop.time: must be a number of at least 0"},
       {"stop: {time: .inf}", "stop.time: must be a number of at least 0"},
       {"clocks: {rate: [1, 2]}", "clocks.rate: the list has 2 values, but there are 5"},
       {"clocks: {rate: {9: 1, default: 1}}", R"(there is no agent "9")"},
       {"clocks: {rate: {1: 1}}", R"(agent "2" has no value)"},
       {"clocks: {type: script, wakeups: [[1, 1, 4]]}", "are not neighbours"},
       {"problem: {dimension: 2, center: {default: [1, 2, 3]}}", R"("dimension" is 2)"},
       {"problem: {curvature: 0}", "scenario:3:1: problem:"},
       {"problem: {reference: false}\nstop: {error: 1}", "stop.error: needs the optimum"},
       {"problem: {type: logistic, data: {path: gone}}", "data.path: cannot find the file"},
       {"network: {delay: {type: uniform, min: 2, max: 1}}", "must be at least min"},
       {"network: {link_failures: {mean_up: 2}}", R"(missing key "mean_down")"},
       {"plots: [{x: time, y: eror}]", R"(did you mean "error"?)"}});
}

TEST_CASE("a mistake in the algorithms is named with its place") {
  check_lines(kKite,
              {{"algorithms: [async-adm]", R"(did you mean "async-admm"?)"},
               {"algorithms: [daspdsds, daspdsds]", R"(two algorithms are labelled "daspdsds")"},
               {"algorithms: [{type: async-admm, rho: -1}]", "must be a number above 0; got -1"},
               {"algorithms: []", "must be a list of 1 or more items"},
               {"", R"(missing key "algorithms")"}});
}

TEST_CASE("a mistake in the topology is named with its place") {
  check_lines("algorithms: [async-admm]\ntopology: ",
              {{"{type: edges, edges: [[1, 2], [2, 3], [4, 5]]}",
                R"(2 components, of sizes 3, 2; add edges, or set "component: largest")"},
               {"{type: erdos-renyi, agents: 50, probability: 0.001}", "after 200 draws"},
               {"{type: torus, agents: 10}", "not a square number"},
               {"{type: hypercube, agents: 10}", "power of two"},
               {"links.csv", R"(write {type: file, path: "links.csv"})"}});
}

TEST_CASE("what is no scenario at all is named with its place") {
  check_lines("", {{"", "a scenario is a map"},
                   {R"(name: "C:\Übung")", "a path with backslashes in single quotes"},
                   {R"(name: "C:\Users\me\data")", "a path with backslashes in single quotes"},
                   {"topology: [", "not valid YAML"}});
}

TEST_CASE("every point of a sweep is checked before the first run") {
  const std::vector<Mistake> mistakes{
      {"{network.loss: [0, 0.5, 2]}", "scenario:3:32: network.loss: must be a number from 0 to 1"},
      {"{network.los: [0]}", R"(did you mean "loss"?)"},
      {"{topology: [{type: ring, agents: 4}, {type: hypercube, agents: 6}]}", "power of two"},
      {"{seed: []}", "a list of 1 to"},
      {"{network.loss: {from: 0, to: 1, points: 3, spacing: log}}", "above 0"},
      {"{name: [a, b]}", "cannot be swept"},
      {"{network: {loss: [0, 0.1]}}", "dotted paths"},
      {"{seed: {from: 1, to: 9, points: 1000}, stop.time: {from: 1, to: 9, points: 1000}}",
       "limit"}};
  check_lines(kBasic + "sweep: ", mistakes);
  check_lines(
      "algorithms: [daspdsds]\ntopology: {agents: 4}\nsweep: ",
      {{"{topology.type: [ring, regular]}", "(at the sweep's point topology.type = regular)"}});
}

TEST_CASE("a search that makes no sense is refused") {
  const std::string tuned = kBasic + "tune: true\nstop: {time: 2000, error: 1e-8}\n";
  check_options(tuned, {{"algorithms.0.tune={rh: [1, 2]}", R"(did you mean "rho")"},
                        {"algorithms.0.tune={components: [1, 2]}", "no such number to search"},
                        {"algorithms.0.tune={rho: [2, 1]}", "must be below the second"},
                        {"algorithms.0.tune={rho: [0, 1]}", "above 0"},
                        {"algorithms.0.tune={relaxation: [1, 3]}", "relaxation must be"},
                        {"algorithms.0.tune={}", "name a key to search"},
                        {"tune={by: seconds}", "unknown value"},
                        {"tune=3", "true or false"},
                        {"behavior=1", "needs a behavior above 1"}});
  CHECK_THAT(refusal(tuned, {"problem.reference=false", "stop={time: 9}"}),
             contains("problem.reference is false"));
}

TEST_CASE("a measure that is not there is refused with the choices") {
  const std::vector<Mistake> mistakes{
      {"stop.target={acuracy: 0.9}", R"(unknown measure "acuracy")"},
      {"stop.target={test_acuracy: 0.9}", R"(did you mean "test_accuracy")"},
      {"stop.target={}", "name a measure"},
      {"stop.target={time: 3}", "which stop.time limits"},
      {"stop.target={agent_gap: 1}", "needs the optimum"},
      {"stop.target={duality_gap: 1}", "needs the problem svm"},
      {"stop.error=1", "needs the optimum"},
      {"stop.gap=1", "needs the optimum"},
      {"record.measures=[agent_gap]", "needs the optimum"},
      {"record.measures=[loss]", "unknown measure"},
      {"tune={by: error}", "needs the optimum"},
      {"tune={by: luck}", "unknown value"}};
  for (const Mistake& mistake : mistakes) {
    INFO(mistake.text);
    CHECK_THAT(refusal(kClasses, {mistake.text}) + "\n",
               contains(mistake.cause) &&
                   contains("consensus, test_loss, test_accuracy, train_loss, gradient_norm\n"));
  }
}

TEST_CASE("a scripted message must name one message that can be sent, once") {
  check_lines(
      kBasic + "network:\n  messages:\n    - {from: 1, to: 2, number: 4, lost: true}\n    - ",
      {{"{from: 1, to: 2, number: 4, delay: 1}", "named twice"},
       {"{from: 1, to: 3, number: 1, lost: true}", "neighbours"},
       {"{from: 1, to: 9, number: 1, lost: true}", "no agent"},
       {"{from: 2, to: 1, number: 0, lost: true}", "at least 1"},
       {"{from: 2, to: 1, number: 1}", "give either"},
       {"{from: 2, to: 1, number: 1, lost: true, delay: 1}", "give either"},
       {"{from: 2, to: 1, number: 1, lost: false}", "must be true"},
       {"{from: 2, to: 1, number: 1, delay: -1}", "at least 0"}});
  check_lines(
      "topology: {type: edges, edges: [[1, 2], [2, 3], [3, 1]], directed: true}\nproblem: "
      "average\nalgorithms: [push-sum]\n",
      {{"network: {messages: [{from: 2, to: 1, number: 1, lost: true}]}", "only the other way"}});
}

TEST_CASE("a reset without a crash is refused, and only warns beside a script") {
  const std::string reset = "network.agent_failures.state=reset";
  CHECK_THAT(refusal(kBasic, {reset}), contains("no agent can fail"));
  CHECK_THAT(check(kBasic, {reset, "network.events=[]"}).said, contains("no agent can fail"));
}

TEST_CASE("a target or an optimum that makes no sense is refused") {
  check_options(kBasic, {{"stop.target={train_loss: 1}", "needs a problem with data"},
                         {"stop.target={error: -1}", "at least 0"},
                         {"plots=[{x: time, y: agent_gap}]", "record: {measures: [agent_gap]}"},
                         {"problem.optimum=[1, 2]", "has 2 values, but x has 1"},
                         {"problem={optimum: 3, bounds: {max: 2}}", "outside problem.bounds"},
                         {"problem={optimum: 3, reference: false}", "make that true, or drop this"},
                         {"problem.optimum=1e200", "not finite"}});
  check_options(kClasses, {{"stop.target={test_accuracy: 90}", "at most 1"}});
}

}  // namespace
}  // namespace gossipsim::testing
