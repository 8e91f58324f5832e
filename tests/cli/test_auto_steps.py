"""`auto` steps against other steps, by simulated time. bench/steps.py has the whole table."""

import math
import statistics

import numpy as np
import pytest

from program import ROOT

HEART = ROOT / "scenarios/data/heart_scale"
LOGISTIC = f"""
topology: {{type: ring, agents: 8}}
problem: {{type: logistic, l2: 1, data: {{path: {HEART}}}}}
algorithms: [async-admm]
stop: {{time: 1e5, error: 1e-8}}
"""


def step(work, scenario, key, *sets):
    return work.check(scenario, *sets)["algorithms"][0]["parameters"][key]


def time_to_error(work, scenario, *sets):
    return work.run(scenario, *sets).column("statistics", "time_to_error")[0]


@pytest.mark.slow
@pytest.mark.parametrize("agents", [20, 200, 1000])
def test_admm_on_a_star(work, agents):
    scenario = f"""
topology: {{type: star, agents: {agents}}}
algorithms: [async-admm]
replications: 5
stop: {{time: 2000, error: 1e-8}}"""
    assert time_to_error(work, scenario) < 1.25 * time_to_error(work, scenario,
                                                                "algorithms.0.rho=1.4")


@pytest.mark.parametrize("method, key, bound", [
    ("async-admm", "rho", 2), ("sync-admm", "rho", 2), ("daspdsds", "mu", 2),
    ("distributed-admmds+", "mu", 2), ("distributed-cdpd", "sigma", 2),
    ("gradient-tracking", "step", 5), ("pg-extra", "step", 5)])
@pytest.mark.slow
def test_auto_is_near_the_best_on_logistic_regression(work, method, key, bound):
    chosen = f"algorithms=[{method}]"
    automatic = step(work, LOGISTIC, key, chosen)
    time = time_to_error(work, LOGISTIC, chosen)
    others = work.run(LOGISTIC, chosen, f"stop.time={time}", f"sweep={{algorithms.0.{key}: "
                      f"{[automatic * 2 ** power for power in range(-4, 5)]}}}")
    assert time < bound * min(others.column("statistics", "time_to_error"))


def test_a_good_step_for_gradient_tracking_draws_no_warning(work):
    sets = ["algorithms=[gradient-tracking]"]
    automatic = step(work, LOGISTIC, "step", *sets)
    assert work.check(LOGISTIC, *sets, f"algorithms.0.step={2 * automatic}")["warnings"] == []
    assert work.check(LOGISTIC, *sets, f"algorithms.0.step={100 * automatic}")["warnings"]


@pytest.mark.parametrize("sets", [
    ["clocks=periodic", "network.delay=10"],
    ["problem=average", "network.links=[{}]".format(
        ", ".join(f"{{between: [{a}, {a + 1}], delay: 10}}" for a in range(1, 5)))]])
def test_gradient_tracking_allows_for_steady_delays(work, sets):
    scenario = """
topology: {type: path, agents: 5}
algorithms: [gradient-tracking]
stop: {time: 1e6, error: 1e-10}"""
    assert work.run(scenario, *sets).table("runs")[0]["status"] == "reached"
    assert work.run(scenario, *sets, "behavior=1").table("runs")[0]["status"] == "diverged"


@pytest.mark.slow
@pytest.mark.parametrize("key, values", [
    ("l2", [10 ** (-power / 4) for power in range(-8, 32)]),
    ("l1", [1.1 ** power for power in range(-10, 50)])])
@pytest.mark.parametrize("method, name", [("async-admm", "rho"), ("minibatch-admmds+", "mu")])
def test_auto_does_not_jump_as_a_penalty_changes(work, key, values, method, name):
    results = work.run(LOGISTIC, "stop={time: 0}", f"algorithms=[{method}]",
                       f"sweep={{problem.{key}: {values}}}")
    logs = [math.log(point["algorithms"][0]["parameters"][name])
            for point in results.summary["points"]]
    assert max(abs(later - earlier) for earlier, later in zip(logs, logs[1:])) < math.log(1.6)


@pytest.mark.parametrize("penalty", ["problem.l2=1e-5", "problem.l1=5"])
def test_auto_needs_no_reference(work, penalty):
    assert step(work, LOGISTIC, "rho", penalty, "stop={time: 1}", "problem.reference=false") == (
        pytest.approx(step(work, LOGISTIC, "rho", penalty), rel=0.1))


def test_rho_comes_from_the_hessian_at_the_optimum(work):
    rows = np.zeros((270, 13))
    for row, line in zip(rows, HEART.read_text().splitlines()):
        for column, value in (entry.split(":") for entry in line.split()[1:]):
            row[int(column) - 1] = float(value)
    described = work.check(LOGISTIC, "topology.type=complete", "algorithms.0.components=all")
    chances = 1 / (1 + np.exp(-rows @ described["optimum"]))
    values = np.linalg.eigvalsh((rows.T * chances * (1 - chances)) @ rows + np.eye(13)) / 8
    assert described["algorithms"][0]["parameters"]["rho"] == pytest.approx(
        statistics.geometric_mean([values[0], values[-1]]), rel=0.1)


@pytest.mark.parametrize("method", ["gradient-tracking", "gossip-average"])
def test_a_heavy_tail_under_fifo_leaves_a_usable_step(work, method):
    results = work.run("topology: {type: ring, agents: 6}\nproblem: average\nreplications: 7",
                       f"algorithms=[{method}]", "stop={time: 20000, error: 1e-8}",
                       "network={fifo: true, delay: {type: pareto, mean: 1, shape: 1.3}}")
    assert results.column("statistics", "time_to_error")[0] < math.inf
