"""Costs that change."""

import numpy as np
import pytest

from program import under_megabytes
from rows import states, write_table

DRIFTING = """
topology: {type: complete, agents: 4}
problem: {type: average, change: {period: 400, drift: 1}}
algorithms: [async-admm]
stop: {time: 1199}
"""


@pytest.mark.parametrize("step, period, wakeups", [(0.3, 1, 1), (0.05, 1, 1), (0.2, 7, 5)])
def test_one_agent_tracks_as_the_closed_form_says(work, step, period, wakeups):
    # A change adds sd² to the squared error, and each step multiplies it by q.
    q, deviation, dimension = (1 - 2 * step) ** 2, 0.1, 5
    just_after = dimension * deviation ** 2 / (1 - q ** wakeups)
    # The first step comes at the very instant of the change.
    expected = just_after * np.mean(q ** np.arange(1, wakeups + 1))
    results = work.run({
        "topology": {"type": "path", "agents": 1}, "replications": 8,
        "problem": {"curvature": 2, "dimension": dimension,
                    "change": {"period": period, "drift": deviation}},
        "clocks": {"type": "periodic", "period": period / wakeups},
        "algorithms": [{"type": "async-gradient", "step": step, "power": 0}],
        "stop": {"time": 20000 * period}})
    assert results.summary["points"][0]["main_outcome"] == "mean_error"
    assert np.mean(results.column("runs", "mean_error")) == pytest.approx(expected, rel=0.02)
    assert np.mean(results.column("runs", "optimum_shift")) == pytest.approx(
        20000 * dimension * deviation ** 2, rel=0.6)


def test_the_mean_error_is_of_time_and_not_of_the_samples(work):
    # Every sample falls on a change, but the agent catches up within a hundredth of the period.
    scenario = """
        topology: {type: path, agents: 1}
        problem: {curvature: 1, dimension: 50, change: {period: 1, drift: 1}}
        clocks: {rate: 100}
        algorithms: [{type: async-gradient, step: 1, power: 0}]
        stop: {time: 20000}"""
    found = [work.run(scenario, change).column("runs", "mean_error")[0]
             for change in ("record.points=200", "record.points=7", "stop={updates: 2000000}")]
    assert found[0] == found[1]
    assert found == pytest.approx([0.5] * 3, rel=0.3)


def test_every_method_finds_the_optimum_of_the_last_period(work):
    able = work.refuse(DRIFTING, "algorithms=[fista]").split("these can run here: ")[1].strip()
    # Its step never falls, so it stays as far from the optimum as that is long.
    entries = able.replace("fedbuff", "{type: fedbuff, step: 0.02}")
    results = work.run(DRIFTING, f"algorithms=[{entries}]", "record.states=true",
                       "problem.change.period=2000", "stop.time=5999")
    ends = states(results).reshape(-1, 4)
    shift, = set(results.column("runs", "optimum_shift"))
    first = results.summary["points"][0]["optimum"]["x"][0]
    assert (ends[0] - first) ** 2 == pytest.approx([shift] * 4) and shift > 0.1
    inexact = ("gossip-gradient sync-gradient choco-sgd gradient-push ad-psgd fedbuff "
               "async-gradient").split()
    assert len(ends) == 26
    for label, x in zip(able.split(", "), ends):
        assert x.mean() == pytest.approx(ends[0, 0], abs=0.15 if label in inexact else 1e-6), label


@pytest.mark.parametrize("window, periods", [(10, 0), (10, 3), (20, 17), (5, 7)])
def test_a_window_moves_on_by_a_tenth_and_comes_round(work, window, periods):
    draw = np.random.default_rng(6)
    features, labels = draw.normal(size=(72, 3)), draw.normal(size=72)
    results = work.run({
        "topology": {"type": "ring", "agents": 3},
        "problem": {"type": "least-squares", "l2": 0.5, "split": "contiguous",
                    "data": {"path": write_table(work, "rows.csv", features, labels)},
                    "change": {"period": 2000, "window": window}},
        "algorithms": ["async-admm", {"type": "diging", "batch": 2, "estimator": "saga"}],
        "stop": {"time": 2000 * periods + 1999}, "clocks": "periodic",
        "record": {"states": True, "points": 4, "measures": ["train_loss"]}})
    rows = (np.arange(3)[:, None] * 24 + (periods * window // 10 + np.arange(window)) % 24).ravel()
    a, b = features[rows], labels[rows]
    best = np.linalg.solve(a.T @ a + 0.5 * np.eye(3), a.T @ b)
    np.testing.assert_allclose(states(results), np.tile(best, (6, 1)), atol=1e-6)
    assert max(results.column("runs", "error")) < 1e-12
    assert results.column("runs", "train_loss") == pytest.approx(
        [((a @ best - b) ** 2).mean() / 2] * 2)


def test_auto_steps_suit_the_stiffest_window(work):
    features = np.vstack([np.ones((20, 1)), 30 * np.ones((20, 1))])
    results = work.run({
        "topology": {"type": "path", "agents": 2},
        "problem": {"type": "least-squares", "change": {"period": 50, "window": 10},
                    "data": {"path": write_table(work, "rows.csv", np.tile(features, (2, 1)),
                                                 np.arange(80.0))}, "split": "contiguous"},
        "algorithms": ["nids", "daspdsds", "distributed-cdpd", "gradient-tracking", "fedavg"],
        "stop": {"time": 3000}})
    assert {run["status"] for run in results.table("runs")} == {"limit"}


def test_a_target_must_hold_to_the_end(work):
    results = work.run(DRIFTING, "stop.error=1e-9", "sweep.stop.time=[1199, 1201]")
    held, lost = results.table("runs")
    assert [(run["status"], run["time"]) for run in (held, lost)] == [
        ("reached", "1199"), ("limit", "1201")]
    reached, never = results.column("statistics", "time_to_error")
    assert 800 < reached < 900 and never == np.inf
    errors = {float(row["time"]): float(row["error"]) for row in results.table("curves", point=0)}
    assert errors[max(time for time in errors if time < 400)] < 1e-9
    assert errors[max(time for time in errors if time < reached)] > 1e-9


def test_tuning_goes_by_the_mean_error(work):
    scenario = """
        topology: {type: ring, agents: 4}
        problem: {change: {period: 1, drift: 0.1}}
        algorithms: [{type: async-gradient, power: 0}]
        stop: {time: 200, error: 100}
        replications: 9"""
    tuned = work.run(scenario, "tune=true")
    algorithm, = tuned.summary["points"][0]["algorithms"]
    assert algorithm["tuning"]["by"] == "mean_error"
    best, = tuned.column("statistics", "mean_error")
    for factor in (0.2, 5):
        other = work.run(scenario, f"algorithms.0.step={factor * algorithm['parameters']['step']}")
        assert best < other.column("statistics", "mean_error")[0]


@pytest.mark.slow
def test_memory_does_not_grow_with_the_periods(work):
    # All periods' centers would take 3 GB.
    scenario = work.scenario("""
        topology: {type: ring, agents: 10}
        problem: {dimension: 200, change: {period: 0.001, drift: 0.01}}
        algorithms: [daspdsds]
        stop: {time: 200}""")
    work.call("run", scenario, "--out", "out", "--no-plots", "--jobs", 1,
              preexec_fn=under_megabytes(600))


@pytest.mark.parametrize("sets, cause", [
    (["problem.change={period: 1}"], "drift"),
    (["problem.change.window=3"], 'the costs of average change by "drift"'),
    (["problem={type: dispatch, change: {period: 1}}"], "the costs of dispatch cannot change"),
    (["stop={error: 1e-3}"], "runs need one"),
    (["stop.relative_change=1e-3"], "never settles"),
    (["stop.hold=1", "stop.error=1"], "must hold to the end"),
    (["tune={by: messages}"], "name a measure"),
    (["problem.change.period=1e-12"], "would change 1.2e+15 times"),
    (["algorithms=[{type: choco-sgd, step: 0}]"], "reads each value only as it starts")])
def test_refusals(work, sets, cause):
    assert cause in work.refuse(DRIFTING, *sets)


def test_the_mean_error_has_the_brief_errors_of_a_long_period(work):
    results = work.run(DRIFTING, "algorithms=[async-admm, daspdsds, fedavg]", "stop.time=10000",
                       "problem.change.period=500", "record.points=100000")
    for run in results.table("runs"):
        errors = results.column("curves", "error", algorithm=run["algorithm"])
        assert float(run["mean_error"]) == pytest.approx(np.mean(errors[50000:]), rel=0.1)


@pytest.mark.parametrize("period, end", [(100, 400), (100.1, 300.3)])
def test_costs_do_not_change_at_the_last_instant(work, period, end):
    run, = work.run(DRIFTING, f"problem.change.period={period}",
                    f"stop={{time: {end}, error: 1e-6}}").table("runs")
    assert run["status"] == "reached" and float(run["optimum_shift"]) > 0
