#include "sim/stress/stress.hpp"

#include <cstddef>
#include <string>
#include <vector>

#include "sim/stress/judge.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scenario_text.hpp"

namespace gossipsim::stress {
namespace {

const std::string kPair =
    "topology: {type: path, agents: 2}\nproblem: {type: average, values: [-2, 6]}\n"
    "algorithms: [gossip-average]\n";

Judgement judged(const std::vector<std::string>& sets) {
  return judge(testing::experiment_from(kPair, sets), {.is_thorough = true}, {}, [] {});
}

}  // namespace

TEST_CASE("the judge waits for a scripted fault, and for a message that is still under way") {
  CHECK(judged({}).verdict == Verdict::kHolds);
  const Judgement reset =
      judged({"network.agent_failures.state=reset",
              "network.events=[{time: 900, agent_down: 1}, {time: 901, agent_up: 1}]"});
  CHECK(reset.verdict == Verdict::kBiased);
  CHECK(reset.error == 4);  // They agree on the mean of -2 and 2.
  const Judgement late = judged({"network.messages=[{from: 2, to: 1, number: 1, delay: 700}]"});
  CHECK(late.verdict == Verdict::kHolds);
  CHECK(late.time > 700);
}

TEST_CASE("while resets go on, the judge asks only for stability") {
  const std::string resets = "network.agent_failures={mean_up: 9, mean_down: 1, state: reset}";
  CHECK(judged({resets}).verdict == Verdict::kHolds);
  CHECK(judged({resets, "network.agent_failures.mean_up=3000", "network.delay=20",
                "algorithms.0.gain=0.5"})
            .verdict == Verdict::kDiverges);
}

TEST_CASE("links that fail faster than a message crosses them make a run slow, and not wrong") {
  const Judgement slow = judged({"algorithms=[nids]", "network.delay=1.9",
                                 "network.link_failures={mean_up: 0.188, mean_down: 0.12}"});
  CHECK(slow.lost > 100);
  CHECK(slow.verdict == Verdict::kUnclear);
}

TEST_CASE("a verdict does not depend on the units of time or of x") {
  const std::string scale = GENERATE(as<std::string>(), "e-9", "e0", "e9");
  const std::vector<std::string> sets{"problem.values=[-2" + scale + ", 6" + scale + "]",
                                      "clocks.rate=1" + scale};
  CHECK(judged(sets).verdict == Verdict::kHolds);
  CHECK(judged({sets[0], sets[1], "network.loss=0.9"}).verdict == Verdict::kBiased);
}

TEST_CASE("every failure comes with a story, a scenario and a replay") {
  const Sweep sweep = testing::sweep_from(kPair, {"topology.agents=4", "problem.values=null"});
  Options options;
  options.draws = 6;
  options.web = GOSSIPSIM_SOURCE_DIR "/web";
  std::size_t failures = 0;
  for (const Finding& finding : StressTest(sweep, {}).run(options, {}, [](double) {})) {
    if (!is_failure(finding.verdict)) continue;
    ++failures;
    CHECK_THAT(finding.files.story, contains("it converges"));
    CHECK_THAT(finding.files.replay, contains("\"focus\":") && !contains("\"focus\":-1"));
    CHECK(judge(testing::experiment_from(finding.files.scenario), {}, {}, [] {}).error > 1e-6);
  }
  CHECK(failures >= 3);
}

}  // namespace gossipsim::stress
