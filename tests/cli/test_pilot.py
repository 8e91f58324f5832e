"""`auto` where its formulas alone would diverge or crawl. bench/stability.py draws many more."""

import math
import random
import subprocess
import sys

import pytest

from program import PROGRAM, ROOT

HEART = {"type": "logistic", "data": {"path": str(ROOT / "scenarios/data/heart_scale")}}
PARTITION = [{"time": 50, "partition": [8]}, {"time": 150, "heal": True}]
STEADY_DELAY = {"topology": {"type": "path", "agents": 4}, "problem": "average",
                "network": {"delay": 25}, "clocks": "periodic", "algorithms": ["gradient-tracking"]}


def ring(agents):
    return {"type": "ring", "agents": agents}


def turns(period, *graphs):
    return {"type": "sequence", "period": period,
            "graphs": [{"type": "edges", "edges": edges} for edges in graphs]}


def steps(work, scenario, *sets):
    return work.check(scenario, *sets)["algorithms"][0]["parameters"]


def statuses(results):
    return {row["status"] for row in results.table("runs")}


def time_to_error(results):
    return min(results.column("statistics", "time_to_error"))


def rows_file(work, extra):
    """Noisy classes, with further columns made from each row's first ones."""
    draw = random.Random(1)
    lines = []
    for _ in range(240):
        a, b, color = draw.gauss(0, 1), draw.gauss(0, 1), draw.randrange(3)
        label = 1 if a - b + color - 1 + draw.gauss(0, 2) > 0 else -1
        lines.append(",".join(map(str, [a, b, *extra(a, color), label])))
    header = ",".join([*(f"x{i}" for i in range(lines[0].count(","))), "label"])
    return {"path": str(work.write("rows.csv", "\n".join([header, *lines]))), "intercept": True}


def one_hot(_, color):
    return [int(color == each) for each in range(3)]


@pytest.mark.parametrize("problem, extra", [
    ({"type": "logistic"}, one_hot), ({"type": "logistic"}, lambda a, _: [2 * a]),
    ({"type": "logistic", "l2": 1e-9}, one_hot), ({"type": "softmax"}, one_hot)],
    ids=["one-hot", "doubled", "tiny penalty", "softmax"])
def test_dependent_columns_do_not_stall_a_method(work, problem, extra):
    scenario = {"topology": ring(8), "problem": {**problem, "data": rows_file(work, extra)},
                "algorithms": ["async-admm", "sync-admm", "daspdsds", "distributed-admmds+",
                               "distributed-cdpd"], "stop": {"time": 300, "gap": 1e-6}}
    assert statuses(work.run(scenario)) == {"reached"}
    assert steps(work, scenario, "behavior=2")["rho"] < steps(work, scenario)["rho"] / 100


def test_no_step_jumps_as_a_penalty_vanishes_beside_dependent_columns(work):
    penalties = [0, *(10 ** (power / 2) for power in range(-28, 1))]
    results = work.run({"topology": ring(8), "algorithms": ["async-admm"], "stop": {"time": 0},
                        "problem": {"type": "logistic", "data": rows_file(work, one_hot)},
                        "sweep": {"problem.l2": penalties}})
    logs = [math.log(point["algorithms"][0]["parameters"]["rho"])
            for point in results.summary["points"]]
    assert max(logs) - min(logs) < math.log(1.6)


def test_fewer_rows_than_features(work):
    scenario = {"topology": ring(8), "algorithms": ["daspdsds"], "stop": {"time": 1e4, "gap": 1e-6},
                "problem": {"type": "least-squares", "data": {
                    "type": "sparse-signal", "features": 32, "rows": 16, "nonzeros": 3}}}
    given = time_to_error(work.run(scenario, "algorithms.0.mu=1"))
    assert time_to_error(work.run(scenario)) < 4 * given < math.inf


@pytest.mark.parametrize("method, scenario", [
    ("async-pg-extra", {"topology": ring(5), "network": {
        "delay": 4, "link_failures": {"mean_up": 1, "mean_down": 1}}}),
    ("async-pg-extra", {"topology": turns(2, [[1, 2], [3, 4], [5, 6]], [[2, 3], [4, 5], [6, 1]]),
                        "network": {"delay": 1.9}}),
    ("gradient-tracking", {"topology": {"type": "complete", "agents": 8},
                           "problem": {"curvature": 1},
                           "network": {"aware": True, "events": PARTITION}})],
    ids=["short-lived links", "short turns", "partition"])
@pytest.mark.slow
def test_links_that_go_do_not_make_auto_diverge(work, method, scenario):
    scenario = {"algorithms": [method], "stop": {"time": 50_000}, **scenario}
    results = work.run(scenario)
    assert results.column("runs", "error")[0] < 1e-6 and "auto" not in results.stderr
    assert work.run(scenario, "behavior=2").column("runs", "error")[0] > 1e6


@pytest.mark.slow
def test_a_network_too_large_for_a_pilot_outlives_a_partition(work):
    scenario = {"topology": {"type": "complete", "agents": 100},
                "problem": {"curvature": 1, "center": list(range(100))},
                "network": {"aware": True, "events": PARTITION}, "stop": {"time": 1500},
                "algorithms": ["gradient-tracking"]}
    errors = work.run(scenario).column("curves", "error")
    assert errors[-1] < errors[0] / 10
    assert statuses(work.run(scenario, "behavior=2")) == {"diverged"}


@pytest.mark.slow
@pytest.mark.parametrize("method", ["daspdsds", "distributed-cdpd"])
def test_long_silences_slow_the_dual_step_where_costs_are_flat(work, method):
    data = rows_file(work, lambda _, color: [20 * color])
    scenario = {"topology": {"type": "path", "agents": 8}, "algorithms": [method],
                "problem": {"type": "least-squares", "data": data},
                "network": {"loss": {"type": "burst", "probability": 0.7, "mean_length": 50},
                            "delay": 2}, "clocks": "periodic",
                "stop": {"time": 200_000}, "record": {"points": 4}}
    gaps = work.run(scenario).column("curves", "gap")
    assert gaps[-1] < gaps[0] / 1000
    assert statuses(work.run(scenario, "behavior=2")) == {"diverged"}


@pytest.mark.slow
def test_one_random_link_does_not_hide_the_echoes_of_the_others(work):
    scenario = {"topology": {"type": "complete", "agents": 8}, "clocks": "periodic",
                "problem": {"type": "least-squares", "data": rows_file(work, one_hot)},
                "network": {"delay": 20, "fifo": True, "links": [
                    {"between": [1, 2], "delay": {"type": "exponential", "mean": 20}}]},
                "algorithms": ["gradient-tracking"], "stop": {"time": 20_000}}
    gaps = work.run(scenario).column("curves", "gap")
    assert gaps[-1] < gaps[0]
    assert statuses(work.run(scenario, "behavior=2")) == {"diverged"}


@pytest.mark.slow
def test_admm_can_diverge_where_links_take_long_turns(work):
    scenario = {"topology": turns(7, [[1, 4]], [[1, 2], [3, 4]], [[2, 4]], [[2, 3]]),
                "problem": {"type": "least-squares",
                            "data": rows_file(work, lambda _, color: [20 * color])},
                "algorithms": ["async-admm"], "stop": {"time": 50_000}}
    assert work.run(scenario).column("runs", "error")[0] < 1e-12
    assert statuses(work.run(scenario, "behavior=2")) == {"diverged"}
    flat = ["problem={curvature: 1e-9, start: {type: normal, sd: 1}}", "algorithms.0.rho=1"]
    assert statuses(work.run(scenario, *flat)) == {"diverged"}


def test_the_worst_round_bounds_the_step(work):
    halves = [[a, b] for a in range(1, 9) for b in range(9, 17)]
    topology = turns("round", *[halves] * 9)
    topology["graphs"].append({"type": "complete", "agents": 16})
    scenario = {"topology": topology, "problem": {"curvature": 1, "center": 1},
                "algorithms": [{"type": "sync-gradient", "power": 0}], "stop": {"time": 3000}}
    # Each weight of that round is 1/9, and the Laplacian's largest eigenvalue 16.
    assert steps(work, scenario)["step"] == pytest.approx(0.95 * (2 - 16 / 9))
    assert work.run(scenario).column("runs", "error")[0] < 1e-20
    before = work.run(scenario, "problem.start={type: normal, sd: 1}", "behavior=2")
    assert statuses(before) == {"diverged"}


@pytest.mark.slow
@pytest.mark.parametrize("method, l2", [("gradient-tracking", 0.1), ("daspdsds", 10)])
def test_saga_is_not_held_to_its_roughest_row(work, method, l2):
    scenario = {"topology": ring(8), "problem": {**HEART, "l2": l2}, "replications": 3,
                "algorithms": [{"type": method, "batch": 1, "estimator": "saga"}],
                "stop": {"time": 1e5, "error": 1e-8}}
    automatic = time_to_error(work.run(scenario))
    assert automatic < 5 * time_to_error(work.run(scenario, "tune=true"))
    assert automatic < 0.8 * time_to_error(work.run(scenario, "behavior=2"))


@pytest.mark.slow
@pytest.mark.parametrize("batch", [{}, {"batch": 1, "estimator": "saga"}])
def test_a_tiny_penalty_does_not_keep_apapc_swinging(work, batch):
    scenario = {"topology": ring(8), "clocks": "periodic", "stop": {"time": 50_000, "gap": 1e-6},
                "problem": {"type": "least-squares", "l2": 1e-9, "data": rows_file(work, one_hot)},
                "algorithms": [{"type": "apapc", **batch}]}
    assert statuses(work.run(scenario)) == {"reached"}
    assert work.run(scenario, "behavior=2").column("runs", "gap")[0] > 1e-3


@pytest.mark.slow
def test_admm_allows_for_links_that_a_trace_hardly_uses(work):
    draw = random.Random(2)
    contacts = [(round(draw.uniform(0, 2000)), *draw.sample(range(100), 2)) for _ in range(1500)]
    work.write("trace.txt", "".join(f"{t} {a} {b}\n" for t, a, b in sorted(contacts)))
    scenario = {"topology": {"type": "contacts", "path": "trace.txt", "duration": 1},
                "problem": {"type": "average", "values": [17 + v * 6 / 99 for v in range(100)]},
                "algorithms": ["async-admm"], "stop": {"time": 2000}}
    automatic, tuned, before = (work.run(scenario, *sets).column("runs", "error")[0]
                                for sets in ([], ["tune=true"], ["behavior=2"]))
    assert automatic < 3 * tuned and before > 10 * automatic


@pytest.mark.slow
def test_a_steady_delay_lowers_the_step_no_further_than_it_must(work):
    described = work.check(STEADY_DELAY)
    assert 0.001 <= described["algorithms"][0]["parameters"]["step"] < 0.008
    assert any("delay has forced auto down" in note for note in described["notes"])
    assert not work.check(STEADY_DELAY, "network.delay=0.1")["notes"]
    assert statuses(work.run(STEADY_DELAY, "stop={time: 1e7, error: 1e-8}")) == {"reached"}


@pytest.mark.slow
def test_the_pilot_depends_on_neither_the_study_nor_the_unit_of_cost(work):
    scenario = {**STEADY_DELAY, "problem": {"curvature": 1}, "network": {"delay": 6}}
    step = steps(work, scenario)["step"]
    assert step > 1.5 * steps(work, scenario, "behavior=2")["step"]
    assert steps(work, scenario, "stop={time: 3}", "replications=4", "record.points=3") == {
        "step": step}
    assert steps(work, scenario, "problem.curvature=1000")["step"] == pytest.approx(step / 1000)


@pytest.mark.slow
def test_a_point_of_a_sweep_has_the_steps_that_it_has_alone(work):
    scenario = {"topology": ring(4), "clocks": "periodic", "stop": {"time": 1},
                "algorithms": ["gradient-tracking"], "problem": {"curvature": 1}}
    swept = {"network.delay": [3, 6], "problem.curvature": [1, 3], "topology.agents": [4, 5]}
    points = work.run({**scenario, "sweep": swept}).summary["points"]
    assert len(points) == 8
    for point in points:
        sets = [f"{key}={value}" for key, value in point["values"].items()]
        assert point["algorithms"][0]["parameters"] == steps(work, scenario, *sets)


@pytest.mark.parametrize("sets, word", [
    (["algorithms=[{type: async-pg-extra, relaxation: 1}]", "network.delay=20"], "diverged"),
    (["algorithms=[gossip-average]", "network.loss=0.3", "stop.error=1e-9"], "stalled")])
def test_a_run_that_fails_with_auto_says_what_to_set(work, sets, word):
    scenario = {"topology": ring(8), "problem": {"type": "average", "dimension": 8},
                "stop": {"time": 20_000}}
    warning, = [line for line in work.run(scenario, *sets).stderr.splitlines()
                if "with auto steps" in line]
    assert word in warning and "tune: true" in warning


def test_a_given_step_that_fails_is_not_blamed_on_auto(work):
    results = work.run({"topology": ring(8), "algorithms": [{"type": "pg-extra", "step": 9}]})
    assert statuses(results) == {"diverged"} and "auto" not in results.stderr


def test_usable_links_must_connect_the_graph(work):
    path = [[1, 2], [2, 3]]
    scenario = {"topology": turns(2, [*path, [3, 4]], path, path),
                "network": {"delay": 3}, "algorithms": ["async-admm"]}
    warning, = work.check(scenario)["warnings"]
    assert "usable links do not connect the graph" in warning
    assert not work.check(scenario, "network.delay=1.5")["warnings"]
    assert not work.check(scenario, "network.links=[{between: [3, 4], delay: 1}]")["warnings"]


@pytest.mark.slow
def test_auto_is_stable_on_random_networks():
    process = subprocess.run([sys.executable, ROOT / "bench/stability.py", PROGRAM,
                              "--networks", "40"], capture_output=True, text=True)
    assert process.returncode == 0, process.stdout + process.stderr
    assert process.stdout.count("diverged on 0 of") >= 16
