"""What a sweep runs, what it is called, and what is worked out from it."""

import math
import statistics

import pytest

from program import BASIC, data_files


def test_every_combination_is_a_point_and_equals_its_own_run(work):
    results = work.run(BASIC + "stop: {time: 9}\nsweep: {network.loss: [0, 0.3], "
                       "algorithms.async-admm.rho: {from: 0.1, to: 10, points: 3, spacing: log}}")
    runs = results.table("runs")
    assert list(runs[0])[:4] == ["point", "network.loss", "algorithms.async-admm.rho", "algorithm"]
    assert [tuple(run.values())[1:3] for run in runs] == [
        (loss, rho) for loss in ("0", "0.3") for rho in ("0.1", "1", "10")]
    alone, = work.run(BASIC, "stop.time=9", "network.loss=0.3", "algorithms.0.rho=1").table("runs")
    assert (runs[4]["error"], runs[4]["lost"]) == (alone["error"], alone["lost"])


def test_blocks_get_readable_labels_and_graph_statistics(work):
    work.write("graphs/pair.txt", "a b\n")
    results = work.run("""algorithms: [async-admm]
sweep:
  topology:
    - {type: ring, agents: 8}
    - {type: regular, agents: 8, degree: 3}
    - {type: regular, agents: 8, degree: 7}
    - {type: file, path: graphs/pair.txt}
    - {label: hub, value: {type: star, agents: 8}}
""")
    rows = results.table("statistics")
    assert [row["topology"] for row in rows] == [
        "ring", "regular (degree 3)", "regular (degree 7)", "file", "hub"]
    assert [row["diameter"] for row in rows[:1] + rows[2:]] == ["4", "1", "1", "2"]
    connectivity = results.column("statistics", "algebraic_connectivity")
    assert connectivity[:1] + connectivity[2:] == pytest.approx([2 - math.sqrt(2), 8, 2, 1])
    assert data_files(work.run(results.folder / "scenario.yaml", out="again").folder) == data_files(
        results.folder)


@pytest.mark.parametrize("sweep", [
    "{topology.type: [ring, star], topology.agents: {from: 4, to: 30, points: 3, spacing: log}}",
    "{topology: [{type: path, agents: 3}], algorithms.0.type: [daspdsds, sync-admm]}",
    "{topology: [{type: path, agents: 3}], algorithms.async-admm: [daspdsds, sync-admm]}",
    "{topology: [ring], topology.agents: [3], stop: [{time: 5}, {updates: 50}], seed: [1, 2]}",
    "{topology: [{type: ring, agents: 3}], problem.dimension: [1, 3], replications: [1, 2]}"])
def test_the_saved_scenario_gives_the_same_points(work, sweep):
    first = work.run(f"algorithms: [async-admm]\nrecord: {{states: true}}\nsweep: {sweep}")
    again = work.run(first.folder / "scenario.yaml", out="again")
    assert data_files(first.folder) == data_files(again.folder)
    assert len({run["error"] for run in first.table("runs")}) >= 2


def test_a_key_set_inside_a_removed_block_counts(work):
    shown = work.check("topology: {type: ring, agents: 3}\nalgorithms: [async-admm]",
                       "problem=null", "problem.dimension=2")
    assert len(shown["optimum"]) == 2


def test_a_sweep_that_renames_its_algorithm_is_saved_with_absolute_paths(work):
    work.write("links", "a b\nb c\n")
    first = work.run("topology: {type: file, path: links}\nalgorithms: [async-admm]\n"
                     "sweep: {algorithms.async-admm.type: [daspdsds, sync-admm]}")
    assert [run["algorithm"] for run in first.table("runs")] == ["daspdsds", "sync-admm"]
    again = work.run(first.folder / "scenario.yaml", out="again")
    assert data_files(first.folder) == data_files(again.folder)


@pytest.mark.parametrize("sweep, message", [
    ("{network.loss: [0, 0.5, 2]}", "s.yaml:3:32: network.loss: must be a number from 0 to 1"),
    ("{network.los: [0]}", 'did you mean "loss"?'),
    ("{topology: [{type: ring, agents: 4}, {type: hypercube, agents: 6}]}", "power of two"),
    ("{seed: []}", "a list of 1 to"),
    ("{network.loss: {from: 0, to: 1, points: 3, spacing: log}}", "above 0"),
    ("{name: [a, b]}", "cannot be swept"),
    ("{seed: {from: 1, to: 9, points: 1000}, stop.time: {from: 1, to: 9, points: 1000}}", "limit")])
def test_every_point_is_checked_before_the_first_run(work, sweep, message):
    assert message in work.refuse(BASIC + f"sweep: {sweep}")


def test_resample_redraws_the_problem_for_each_replication(work):
    def first_errors(resample):
        return work.run(BASIC, "algorithms=[async-admm, daspdsds]", "replications=3",
                        f"resample={resample}").column("curves", "error", time=0)

    fixed, redrawn = first_errors("false"), first_errors("true")
    assert len(set(fixed)) == 1 and redrawn[0] == fixed[0]
    assert len(set(redrawn)) == 3 and redrawn[:3] == redrawn[3:]


def test_statistics_count_censored_runs(work):
    results = work.run(BASIC + "replications: 20\nstop: {error: 1e-8}\nrecord: {points: 10}\n"
                       "sweep: {stop.time: [5, 31, 200]}")
    never, most, all_of_them = results.table("statistics")
    assert (never["censored"], never["time_to_error"]) == ("20", "inf")
    assert 0 < int(most["censored"]) < 20 and all_of_them["censored"] == "0"
    for point, row in ((1, most), (2, all_of_them)):
        times = sorted(float(run["time"]) if run["status"] == "reached" else math.inf
                       for run in results.table("runs", point=point))
        found = [float(row["time_to_error" + end]) for end in ("_low", "", "_high")]
        assert found == pytest.approx([times[5], statistics.median(times), times[14]])
    errors = results.column("curves", "error", point=0, time=2.5)
    band, = results.table("quantiles", point=0, time=2.5)
    assert [float(band[f"error_{name}"]) for name in ("q10", "median", "mean")] == pytest.approx([
        statistics.quantiles(errors, n=10, method="inclusive")[0], statistics.median(errors),
        statistics.mean(errors)])


def test_the_fitted_rate_of_a_geometric_sequence(work):
    results = work.run("problem: {curvature: 1, center: 2}\nstop: {time: 200}\n"
                       "algorithms: [{type: forward-backward, tau: 0.1}]")
    assert results.column("statistics", "rate") == pytest.approx([-2 * math.log(0.9)], rel=1e-6)


def test_set_holds_a_swept_key_and_is_never_overwritten(work):
    scenario = BASIC + "sweep: {algorithms.0.rho: [1, 2], topology: [{type: ring, agents: 3}]}"
    runs = work.run(scenario, "algorithms.async-admm.rho=5").table("runs")
    assert [run["algorithms.0.rho"] for run in runs] == ["5"]
    assert "the sweep replaces all of topology" in work.refuse(scenario, "topology.agents=9")


def test_an_error_names_its_point(work):
    assert "(at the sweep's point topology.type = regular)" in work.refuse(
        "algorithms: [daspdsds]\ntopology: {agents: 4}\nsweep: {topology.type: [ring, regular]}")
    assert "dotted paths" in work.refuse(BASIC + "sweep: {network: {loss: [0, 0.1]}}")


@pytest.mark.slow
def test_points_too_large_to_keep_are_solved_only_once(work):
    scenario = ("topology: {type: ring, agents: 1100}\nproblem: {dimension: 10000}\n"
                "algorithms: [{type: fista, step: 1e-4}]\nstop: {time: 1}\n")
    results = work.run(scenario, "sweep={seed: [1, 2]}", flags=["--no-plots", "--verbose"])
    assert results.stderr.count("solving for the reference optimum") == 2
    alone = work.run(scenario, "seed=2", out="alone")
    assert results.column("runs", "error", seed=2) == alone.column("runs", "error")
