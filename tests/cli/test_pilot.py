"""`auto` on awkward data and on random networks. tests/sim/algorithms has the other cases."""

import math
import random
import subprocess
import sys

import pytest

from program import PROGRAM, ROOT


def ring(agents):
    return {"type": "ring", "agents": agents}


def turns(period, *graphs):
    return {"type": "sequence", "period": period,
            "graphs": [{"type": "edges", "edges": edges} for edges in graphs]}


def steps(work, scenario, *sets):
    return work.check(scenario, *sets)["algorithms"][0]["parameters"]


def statuses(results):
    return {row["status"] for row in results.table("runs")}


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
