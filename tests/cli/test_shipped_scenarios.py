"""Each shipped scenario shows what its comment and the manual say."""

import math
import statistics

import pytest

from program import ROOT

SCENARIOS = ROOT / "scenarios"
pytestmark = pytest.mark.slow


def median_error(results, label, table="runs", **where):
    return statistics.median(results.column(table, "error", algorithm=label, **where))


def test_iutzeler_figure_1(work):
    results = work.run(SCENARIOS / "papers/iutzeler-figure-1.yaml", flags=[])
    assert (results.folder / "figures/error-vs-updates.png").exists()
    assert (results.folder / "report.html").exists()
    updates = range(50, 501, 50)
    for label in ("sync-admm", "async-admm"):
        assert median_error(results, label) < median_error(results, "gossip-gradient") / 1000
        logs = [math.log(median_error(results, label, "curves", updates=k)) for k in updates]
        assert statistics.correlation(list(updates), logs) < -0.99


def test_the_baseline_of_figure_1_is_tuned(work):
    scenario = SCENARIOS / "papers/iutzeler-figure-1.yaml"
    step = work.check(scenario)["algorithms"][2]["parameters"]["step"]
    half, chosen, double = (
        median_error(work.run(scenario, f"algorithms.2.step={step * factor}"), "gossip-gradient")
        for factor in (0.5, 1, 2))
    assert chosen < min(half, double)


def test_heart_over_abilene(work):
    results = work.run(SCENARIOS / "examples/heart-abilene.yaml")
    point, = results.summary["points"]
    assert (point["graph"]["agents"], point["graph"]["edges"]) == (11, 14)
    assert point["optimum"]["objective"] == pytest.approx(98.2267995, abs=1e-7)
    for run in results.table("runs"):
        assert int(run["lost"]) > 0
        assert (float(run["error"]) <= 1e-10) == (run["algorithm"] != "gossip-gradient")
