// What makes two studies the same, for resuming and merging.

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <utility>

#include <gossipsim/error.hpp>

#include "tests/support/catch.hpp"
#include "tests/support/scratch_file.hpp"
#include "tests/support/studies.hpp"

namespace gossipsim::testing {
namespace {

const std::string kStudy = kKite + R"(
algorithms: [async-admm, daspdsds]
replications: 3
problem: {curvature: {1: 2, 2: 3, default: 1}}
stop: {time: 20}
)";
const std::string kTunedStudy = kKite + R"(
replications: 3
algorithms: [async-admm, daspdsds, {type: pg-extra, step: 0.3}]
tune: true
neighbor_selection: {type: fastest, floor: 0.5}
stop: {time: 300, error: 1e-6}
record: {points: 10, expected: true}
sweep: {clocks.rate: [1, 2]}
)";

struct Folders {
  ScratchFolder scratch;
  std::filesystem::path out = scratch / "out";
  std::filesystem::path unfinished = out / ".gossipsim-unfinished";

  /// Leaves a study in `out` with its plan, and returns the journal of all its runs.
  std::string begin(const std::string& scenario, const Sets& sets = {}) const {
    const Files shard = run_in(ScratchFolder().path(), scenario, sets, {.shards = 1}).files;
    write_file(unfinished / "plan.json", shard.at("plan.json"));
    return shard.at("runs.journal");
  }

  void stop_halfway() const {
    const std::string journal = begin(kStudy);
    write_file(unfinished / "runs.journal", journal.substr(0, journal.size() / 2));
  }

  Results resume(const Sets& sets = {}) const {
    return run_in(out, kStudy, sets, {.resume = true});
  }
};

// Every refusal here is of the user's input, and the program's exit status depends on that.
template <class Action>
std::string refused(Action action) {
  try {
    action();
  } catch (const api::InputError& error) {
    return error.what();
  }
  return "";
}

TEST_CASE("only the missing runs are made") {
  for (const std::string change :
       {"name=other", "plots=[{x: updates, y: gap}]", "algorithms.0.label=mine", "replications=5",
        "network={loss: 0, fifo: false}", "behavior=3", "algorithms.0.relaxation=0.50",
        "clocks={type: poisson, rate: 1}", "problem.curvature={default: 1, 2: 3, 1: 2}",
        "record.by=time"}) {
    INFO(change);
    const Folders work;
    work.stop_halfway();
    const Results resumed = work.resume({change});
    const std::string remaining = change == "replications=5" ? "7" : "3";
    CHECK_THAT(resumed.said, contains("3 runs are saved, and " + remaining + " remain"));
    CHECK(resumed.data() == run_in(work.scratch / "afresh", kStudy, {change}).data());
  }
}

TEST_CASE("another study is refused, and nothing is lost") {
  const std::pair<const char*, const char*> changes[] = {
      {"replications=2", "would discard"},
      {"network.loss=0.1", "the scenario has changed"},
      {"record.points=5", "the scenario has changed"},
      {"algorithms.0.rho=1", "has changed"},
      {"algorithms=[daspdsds, async-admm]", "the scenario has changed"}};
  for (const auto& change : changes) {
    INFO(change.first);
    const Folders work;
    work.stop_halfway();
    CHECK_THAT(refused([&] { work.resume({change.first}); }), contains(change.second));
    CHECK_THAT(work.resume().said, contains("3 runs are saved"));
  }
}

TEST_CASE("a finished study grows without making its runs again") {
  const Sets studies[] = {
      {"record.states=true", R"(topology.edges=[["=a,\n\"b", "'c"]])", "problem=quadratic"},
      {R"(algorithms.0={type: pg-extra, step: 50, label: "-a,\nb"})", "network.loss=0.2"},
      {"problem={type: least-squares, reference: false, "
       "data: {type: sparse-signal, features: 32}}"}};
  for (const Sets& study : studies) {
    for (const std::string change :
         {"replications=5", "name=other", "plots=[{x: updates, y: consensus}]"}) {
      Sets sets = study;
      sets.emplace_back("sweep={seed: [1, 2]}");
      CAPTURE(sets, change);
      const Folders work;
      const Results first = run_in(work.out, kStudy, sets, {.trace = true});
      sets.push_back(change);
      const Results grown = run_in(work.out, kStudy, sets, {.resume = true, .trace = true});
      const std::string remaining = change == "replications=5" ? "8" : "0";
      CHECK_THAT(grown.said, contains("12 runs are saved, and " + remaining + " remain"));
      Rows timing = grown.table("timing");
      std::erase_if(timing, [](const Row& row) { return std::stod(row.at("replication")) >= 3; });
      CHECK(timing == first.table("timing"));
      CHECK(grown.data() == run_in(work.scratch / "afresh", kStudy, sets, {.trace = true}).data());
    }
  }
}

TEST_CASE_METHOD(Folders, "finished results neither shrink, nor grow from edited tables") {
  std::string runs = run_in(out, kStudy).files.at("runs.csv");
  CHECK_THAT(refused([&] { resume({"replications=2"}); }), contains("would discard"));
  const std::size_t second_run = runs.find('\n', runs.find('\n') + 1);
  write_file(out / "runs.csv",
             runs.erase(second_run, runs.find('\n', second_run + 1) - second_run));
  const Files before = results_in(out).data();
  CHECK_THAT(refused([&] { resume({"replications=5"}); }), contains("not as gossipsim wrote it"));
  CHECK(results_in(out).data() == before);
  CHECK(!std::filesystem::exists(unfinished));
}

TEST_CASE_METHOD(Folders, "a study goes on with the steps that it saved") {
  stop_halfway();
  edit_plan(unfinished / "plan.json", "rho", 7);
  const Results resumed = resume();
  CHECK(resumed.parameter("rho") == 7);
  CHECK(resumed.summary("/points/0/algorithms/0/steps/rho") == "auto");
  const Row last{{"replication", "2"}};
  CHECK(resumed.table("runs", last) == run(kStudy, {"algorithms.0.rho=7"}).table("runs", last));
}

TEST_CASE_METHOD(Folders, "with resample, the steps may differ only by rounding") {
  const Sets sets{"resample=true"};
  begin(kStudy, sets);
  const double rho = check(kStudy, sets).parameter("rho");
  edit_plan(unfinished / "plan.json", "rho", rho * 1.01);
  CHECK_THAT(refused([&] { resume(sets); }), contains(R"(rho of "async-admm" has changed)"));
  edit_plan(unfinished / "plan.json", "rho", rho * (1 + 1e-12));
  CHECK_THAT(resume(sets).said, contains("6 remain"));
}

TEST_CASE_METHOD(Folders, "shards with other steps or replications are not merged") {
  run_in(scratch / "a", kStudy, {}, {.shard = 0, .shards = 2});
  run_in(scratch / "b", kStudy, {}, {.shard = 1, .shards = 2});
  run_in(scratch / "more", kStudy, {"replications=4"}, {.shard = 1, .shards = 2});
  CHECK_THAT(refused([&] {
               merge({scratch / "a", scratch / "more"}, out);
             }),
             contains("replications"));
  edit_plan(scratch / "b/plan.json", "rho", 7);
  CHECK_THAT(refused([&] { merge({scratch / "a", scratch / "b"}, out); }), contains("rho"));
}

TEST_CASE_METHOD(Folders, "expected errors survive a merge") {
  const Sets sets{"record.expected=true", R"(algorithms.0.label="=a,\nb")", "sweep={seed: [1, 2]}"};
  const Results whole = run_in(scratch / "whole", kStudy, sets);
  run_in(scratch / "shard", kStudy, sets, {.shards = 1});
  CHECK(whole.table("expected").size() == 2 * 2 * 201);
  CHECK(merge({scratch / "shard"}, out).data() == whole.data());
}

TEST_CASE_METHOD(Folders, "threads and shards give a tuned study the same files") {
  const Results expected = run_in(scratch / "one", kTunedStudy);
  for (const char* name : {"tuning.csv", "activation.csv", "expected.csv"})
    CHECK(expected.files.contains(name));
  CHECK(run(kTunedStudy, {}, 3).data() == expected.data());
  const auto shard = [this](std::uint64_t index) { return scratch / std::to_string(index); };
  std::size_t trials = 0;
  for (std::uint64_t index = 0; index < 4; ++index) {
    trials +=
        run_in(shard(index), kTunedStudy, {}, {.shard = index, .shards = 4}).table("tuning").size();
  }
  CHECK(trials == expected.table("tuning").size());
  CHECK_THAT(refused([&] {
               merge({shard(0), shard(1), shard(3)}, out);
             }),
             contains("from shard 2 of 4"));
  CHECK(merge({shard(3), shard(1), shard(0), shard(2)}, out).data() == expected.data());
}

TEST_CASE_METHOD(Folders, "a minute of trials is not thrown away") {
  begin(kTunedStudy);
  write_file(unfinished / "trials.journal", "{\"seconds\": 61}\n");
  CHECK_THAT(refused([&] { run_in(out, kTunedStudy); }), contains("holds the trials"));
}

}  // namespace
}  // namespace gossipsim::testing
