"""Traces, hopeless networks, and methods that refuse a setting."""

import collections

import pytest

from program import BASIC, KITE, data_files


def test_the_trace_agrees_with_the_counters_on_any_number_of_threads(work):
    scenario = BASIC + """replications: 3
network: {loss: 0.2, delay: 0.5, link_failures: {mean_up: 9, mean_down: 2},
          agent_failures: {mean_up: 30, mean_down: 3}}"""
    one, two = (work.run(scenario, out=jobs, flags=["--trace", "--no-plots", "--jobs", jobs])
                for jobs in "12")
    assert data_files(one.folder) == data_files(two.folder)
    for run in one.table("runs"):
        seen = collections.Counter(
            row["event"] for row in one.table("events", replication=run["replication"]))
        assert len(seen) == 8
        assert [seen[event] for event in ("wake", "send", "deliver", "lose")] == [
            int(run[column]) for column in ("wakeups", "messages", "delivered", "lost")]
        assert sum(seen.values()) - seen["send"] - seen["lose"] == int(run["events"])
    assert one.table("runs") == work.run(scenario).table("runs")


@pytest.mark.parametrize("setting, warning", [
    ("clocks.rate=0", "never wakes"),
    ("clocks={type: bernoulli, probability: 0}", "never wakes"),
    ("network.loss=1", "every message is lost"),
    ("network.loss={type: burst, probability: 1, mean_length: 2}", "every message is lost"),
    ("network.events=[{time: 0, partition: [1]}]", "never heals"),
    ("network.events=[{time: 0, agent_down: 3}]", "never comes up")])
def test_a_hopeless_network_warns_and_ends_at_its_budget(work, setting, warning):
    results = work.run(KITE + "algorithms: [async-admm, sync-admm, gossip-gradient]", setting,
                       "stop={time: 50, error: 1e-9}")
    assert warning in results.stderr
    assert {(run["status"], run["time"]) for run in results.table("runs")} == {("limit", "50")}


@pytest.mark.parametrize("record", ["{by: updates}", "{by: time}"])
def test_a_run_ends_when_nothing_is_left_to_happen(work, record):
    results = work.run(BASIC, "clocks.rate=0", "stop={updates: 10}", f"record={record}")
    assert results.table("runs")[0]["stopped_by"] == "idle"


@pytest.mark.slow
def test_a_stuck_run_without_a_time_limit_ends_at_the_cap(work):
    results = work.run(BASIC, "network.loss=1", "stop={error: 1e-9}")
    assert results.table("runs")[0]["stopped_by"] == "event_cap"
    assert "cap of 50000000 events" in results.stderr


def test_messages_that_outgrow_memory_end_the_run(work):
    results = work.run(BASIC, "network.delay=1e12", "stop={time: 1e11, memory: 2}",
                       "problem.dimension=100")
    run, = results.table("runs")
    assert run["stopped_by"] == "memory" and 2000 < int(run["in_flight"]) < 2500
    assert "messages in flight outgrew 2 MB" in results.stderr


@pytest.mark.parametrize("sets, message", [
    (["algorithms=[push-sum]"], 'only the problem "average", not quadratic; these can run here: '
                                "async-admm, sync-admm"),
    (["algorithms=[gradient-tracking]", "problem.l1=1"], "needs smooth costs"),
    (["algorithms=[pg-extra]", "network.agent_failures={mean_up: 9, mean_down: 1, state: reset}"],
     "would freeze"),
    (["algorithms.0.components=all"], "adjacent to every other agent"),
    (["algorithms.0.components=[[1, 2, 3], [3, 4, 5]]"], 'agent "3" is not adjacent to "1"'),
    (["algorithms.0.components=[[2, 1, 3]]"], 'agent "4" is in none'),
    (["algorithms.0.components=[[1, 2], [3, 4, 5]]"], "2 separate groups"),
    (["algorithms.0.components=[[2, 1, 1]]"], "twice"),
    (["neighbor_selection=weighted"], "needs a graph with edge weights"),
    (["network.loss={type: burst, probability: 0.9, mean_length: 2}"], "must be at least 9"),
    (["network.delay={type: pareto, mean: 1, shape: 1}"], "above 1"),
    (["network.links=[{between: [1, 3], loss: 0}]"], "not neighbours"),
    (["network.links=[{between: [1, 2], loss: 0}, {between: [2, 1], delay: 1}]"], "twice"),
    (["network.events=[{time: 1, heal: true, agent_up: 1}]"], "exactly one of"),
    (["network.agent_failures={mean_up: 3}"], 'missing key "mean_down"')])
def test_an_impossible_setting_is_refused(work, sets, message):
    assert message in work.refuse(BASIC, *sets)
