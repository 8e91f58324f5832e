"""What a run measures, and when it stops."""

import pytest

from program import BASIC, KITE, data_files

FAULTY = KITE + """
replications: 6
problem: {dimension: 3, l1: 0.4}
network:
  delay: {type: exponential, mean: 0.5}
  loss: 0.2
  link_failures: {mean_up: 20, mean_down: 4}
algorithms: [async-admm, sync-admm, distributed-admmds+, daspdsds, gossip-gradient]
stop: {time: 150, error: 1e-9}
record: {states: true}
"""


def test_the_same_bytes_on_one_thread_and_on_two(work):
    one = work.run(FAULTY, out="one", flags=["--no-plots", "--jobs", "1"])
    two = work.run(FAULTY, out="two", flags=["--no-plots", "--jobs", "2"])
    assert data_files(one.folder) == data_files(two.folder)
    assert one.table("runs") != work.run(FAULTY, "seed=2").table("runs")


def test_the_saved_scenario_gives_the_same_results(work):
    first = work.run(FAULTY)
    again = work.run(first.folder / "scenario.yaml", out="again")
    assert data_files(first.folder) == data_files(again.folder)


def test_other_algorithms_replications_and_samples_change_no_run(work):
    few = work.run(FAULTY, "algorithms=[daspdsds]", "replications=2", "record.points=7", out="few")
    assert few.table("runs") == work.run(FAULTY).table("runs", algorithm="daspdsds")[:2]


def test_every_message_is_accounted_for(work):
    for run in work.run(FAULTY).table("runs"):
        delivered, lost, in_flight = (int(run[key]) for key in ("delivered", "lost", "in_flight"))
        assert lost > 0
        assert int(run["messages"]) == delivered + lost + in_flight
        assert int(run["events"]) > int(run["wakeups"]) + delivered


def test_the_measures_follow_their_definitions(work):
    curvature, center = [1, 2, 3, 1, 1], [4, -1, 2, 0, 8]
    results = work.run(BASIC, f"problem={{curvature: {curvature}, center: {center}}}",
                       "stop.time=3", "record.states=true")
    x, best = results.column("states", "x1"), 16 / 8
    mean = sum(x) / 5

    def objective(point):
        return sum(a * (point - c) ** 2 / 2 for a, c in zip(curvature, center))

    run, = results.table("runs")
    assert float(run["error"]) == pytest.approx(sum((v - best) ** 2 for v in x) / 5)
    assert float(run["consensus"]) == pytest.approx(sum((v - mean) ** 2 for v in x) / 5)
    assert float(run["gap"]) == pytest.approx(objective(mean) - objective(best))


def test_samples_lie_on_the_grid_that_stop_names(work):
    assert work.run(BASIC, "record.points=4").column("curves", "time") == [0, 25, 50, 75, 100]
    by_updates = work.run(BASIC, "stop={updates: 90}", "record.points=3")
    assert by_updates.column("curves", "updates") == [0, 30, 60, 90]
    logarithmic = work.run(BASIC, "record={points: 5, spacing: log}")
    assert logarithmic.column("curves", "time") == pytest.approx([0, 0.01, 0.1, 1, 10, 100])


@pytest.mark.parametrize("record", ["{}", "{by: time}", "{spacing: log}"])
def test_a_run_of_unknown_length_still_gets_its_samples(work, record):
    results = work.run(BASIC, "stop={error: 1e-20}", f"record={record}", "record.points=40")
    assert 20 <= len(results.table("curves")) <= 42
    assert results.summary["stop"]["event_cap"] > 0


@pytest.mark.parametrize("stop, status, column, value", [
    ("{time: 7}", "limit", "time", 7), ("{updates: 33}", "limit", "updates", 33),
    ("{messages: 21}", "limit", "messages", 21), ("{error: 1e-6}", "reached", "error", 1e-6),
    ("{relative_change: 1e-6}", "reached", "error", 1e-6)])
def test_each_limit_ends_a_run(work, stop, status, column, value):
    results = work.run(BASIC, f"stop={stop}")
    run, = results.table("runs")
    assert (run["status"], run["stopped_by"]) == (status, stop[1:].split(":")[0])
    assert float(run[column]) == value if status == "limit" else 0 < float(run[column]) <= value
    assert results.table("curves")[-1][column] == run[column]


def test_a_diverged_run_is_a_result_and_the_others_go_on(work):
    results = work.run(BASIC, "algorithms=[{type: daspdsds, tau: 50}, async-admm]")
    assert [run["status"] for run in results.table("runs")] == ["diverged", "limit"]
    assert "outside the theorem's range" in results.stderr
    assert "diverged" in results.stdout and "time limit 100" in results.stdout


def test_without_a_reference_error_and_gap_stay_empty(work):
    results = work.run(BASIC, "problem.reference=false")
    run, = results.table("runs")
    assert (run["error"], run["gap"]) == ("", "")
    # The agents move as they do with one, but for rounding.
    without, usual = ([value ** 0.5 for value in each.column("curves", "consensus")]
                      for each in (results, work.run(BASIC, out="usual")))
    assert without == pytest.approx(usual, abs=1e-12)


def test_check_shows_the_graph_the_optimum_and_the_steps(work):
    shown = work.check("topology: {type: complete, agents: 4}\nalgorithms: [daspdsds]",
                       "problem={curvature: 3, center: [1, 2, 3, 6]}")
    assert (shown["agents"], shown["edges"], shown["optimum"]) == (4, 6, [3])
    assert shown["objective"] == pytest.approx(21)
    # The curvature and the degree are 3 and the graph is regular, so 1/mu = 1.35 * 1.6; and L = 1.
    assert shown["algorithms"][0]["parameters"] == pytest.approx(
        {"mu": 1 / 2.16, "tau": 0.95 / (2.16 + 1 / 2), "relaxation": 1})
    assert "4 agents, 6 edges" in work.call("check", "s.yaml").stdout


def test_files_are_found_beside_the_scenario(work):
    work.write("study/links.txt", "# two islands\nb a\na c\nc a\nx y\n")
    scenario = work.write("study/s.yaml", "algorithms: [async-admm]\nrecord: {states: true}\n"
                          "topology: {type: file, path: links.txt, component: largest}")
    results = work.run(scenario)
    assert [row["agent"] for row in results.table("states")] == ["b", "a", "c"]
    assert "sizes 3, 2" in results.stderr


def test_waiting_for_the_first_messages_is_not_convergence(work):
    results = work.run(BASIC, "network.delay=5", "replications=10", "stop={relative_change: 1e-6}")
    assert min(results.column("runs", "time")) > 50 and max(results.column("runs", "error")) < 1e-6


def test_features_of_very_different_sizes_are_noted(work):
    work.write("rows.csv", "id,dose,label\n1000,0.5,1\n1001,0.1,0\n")
    notes = work.check(BASIC, "problem={type: logistic, l2: 1, data: {path: rows.csv}}")["notes"]
    assert any("feature 1 reaches" in note and "standardize" in note for note in notes)
