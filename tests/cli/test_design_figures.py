"""The figures of tuning, of activation and of exact rates show the numbers of their tables."""

import sys

import numpy as np
import pytest

from program import KITE, ROOT

sys.path[:0] = [str(ROOT / "analysis"), str(ROOT / "tests/analysis")]
gossipsim = pytest.importorskip("gossipsim")
all_axes = pytest.importorskip("synthetic").all_axes

pytestmark = pytest.mark.slow

STOP = "stop: {time: 300, error: 1e-6}\n"


def marks(axes, marker):
    return sorted(tuple(point) for line in axes.lines if line.get_marker() == marker
                  for point in line.get_xydata())


def test_the_tuning_figure_has_every_trial_the_choice_and_an_edge(work):
    results = work.run(KITE + STOP + "plots: []\nalgorithms:\n"
                       "- {type: async-admm, label: '<b>$x$', tune: {rho: [2, 100]}}", flags=[])
    axes, = all_axes(results.folder)
    trials = gossipsim.load(results.folder).tuning
    reached, best = trials[trials["status"] == "reached"], trials[trials["chosen"] == 1]
    assert marks(axes, "o") == sorted(zip(reached["rho"], reached["cost"]))
    assert marks(axes, "*") == [(2, *best["cost"])]
    assert len(marks(axes, "$↑$")) == len(trials) - len(reached) > 0
    assert [text.get_text() for text in axes.get_legend().get_texts()] == [
        "chosen", "edge of the range"]
    report = (results.folder / "report.html").read_text()
    assert "is at the edge of its range" in report and "<b>$x$" not in report
    assert (results.folder / "figures/tuning.pdf").exists()
    assert not (work.run(KITE + "algorithms: [async-admm]").folder / "figures/tuning.pdf").exists()


@pytest.mark.parametrize("sets, line", [
    ([], "Steps: auto"), (["tune=true"], "Steps: tuned"),
    (["algorithms=[{type: async-admm, rho: 1}]"], "Steps: given"),
    (["algorithms.0.tau=0.2", "tune=true"], "Steps: given for tau of daspdsds; otherwise tuned")])
def test_figures_say_where_their_steps_came_from(work, sets, line):
    results = work.run(KITE + STOP + "algorithms: [daspdsds, async-admm]", *sets)
    assert line in all_axes(results.folder)[0].get_title("right").splitlines()


def test_the_activation_is_drawn_on_the_network(work):
    results = work.run("topology: {type: barbell, agents: 8}\nproblem: average\nplots: []\n"
                       "algorithms: [gossip-average]\nneighbor_selection: fastest", flags=[])
    table = gossipsim.load(results.folder).activation
    rates = {}
    for row in table.itertuples():
        link = tuple(sorted((row.agent, row.neighbor)))
        rates[link] = rates.get(link, 0) + row.rate * row.probability
    used = np.array([rate for rate in rates.values() if rate > 0])
    dotted, drawn, _agents = all_axes(results.folder)[0].collections
    assert len(dotted.get_segments()) == len(rates) - len(used) == 6
    widths = np.array(drawn.get_linewidths())
    assert widths / widths.max() == pytest.approx(used / used.max())


def test_the_exact_rate_is_drawn_through_the_fitted_ones(work):
    results = work.run(KITE + "algorithms: [daspdsds]\nrecord: {expected: true}\n"
                       "sweep: {clocks.rate: [1, 2, 3]}\nplots: [{x: clocks.rate, y: rate}]")
    axes, = all_axes(results.folder)
    for marker, column in (("_", "expected_rate"), ("o", "rate")):
        assert marks(axes, marker) == pytest.approx(
            np.array([[1, 2, 3], results.column("statistics", column)]).T)
