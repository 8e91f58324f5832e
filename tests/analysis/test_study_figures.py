import re

import numpy as np
import pytest
from synthetic import all_axes, decay, first_axes, legend, run, write_results, write_study

from gossipsim.__main__ import main

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

LOSS, AGENTS = "network.loss", "topology.agents"


def reaching(*times):
    """Runs that reach the target at these times; None for one that never does."""
    return [run([1, 1e-12], "error", [0, time]) if time else run([1, 0.5], times=[0, 100])
            for time in times]


def texts(artists):
    return [artist.get_text() for artist in artists]


def test_an_outcome_shows_medians_bars_and_censored_points(tmp_path):
    points = [({LOSS: 0}, {"a": reaching(1, 2, 4)}), ({LOSS: 0.1}, {"a": reaching(3, 5, None)}),
              ({LOSS: 0.2}, {"a": reaching(6, None, None)})]
    axes = first_axes(write_study(tmp_path, points, [(LOSS, "time_to_error")]))
    top = axes.get_ylim()[1]
    line, *bars, arrows = axes.lines
    np.testing.assert_array_equal(line.get_xydata(), [[0, 2], [0.1, 5], [0.2, np.nan]])
    assert [list(bar.get_ydata()) for bar in bars] == [[1, 4], [3, top], [6, top]]
    assert arrows.get_xydata().tolist() == [[0.2, top]]
    assert (axes.get_xlabel(), axes.get_ylabel()) == (
        "Loss probability", "Time to reach error 1e-12")
    assert "did not reach the target" in axes.get_title("right")


@pytest.mark.parametrize("values, scale", [
    ([1, 10, 100], "log"), ([0, 1, 100], "linear"), ([1, 51, 101], "linear"), ([7], "linear")])
def test_the_scale_follows_the_swept_values(tmp_path, values, scale):
    points = [({AGENTS: value}, {"a": reaching(None)}) for value in values]
    axes = first_axes(write_study(tmp_path, points, [(AGENTS, "time_to_error")]))
    assert axes.get_xscale() == scale


def test_categories_keep_their_order_and_stay_text(tmp_path):
    names = ["z", r"$\bad{$", "=a"]
    points = [({"topology": name, LOSS: loss}, {"a": reaching(1)})
              for name in names for loss in (0, 0.5)]
    axes = first_axes(write_study(tmp_path, points, [("topology", "time_to_error")]))
    assert texts(axes.get_xticklabels()) == names
    assert legend(axes) == ["a, Loss probability = 0", "a, Loss probability = 0.5"]


def test_a_graph_statistic_names_its_points_by_the_keys_that_change_it(tmp_path):
    points = [({AGENTS: agents, LOSS: loss}, {"a": reaching(agents + loss)})
              for agents in (4, 8) for loss in (0, 0.5)]
    axes = first_axes(write_study(tmp_path, points, [("agents", "time_to_error")]))
    assert axes.lines[0].get_xydata().tolist() == [[4, 4], [8, 8]]
    assert texts(axes.texts) == ["Number of agents = 4", "Number of agents = 8"]
    assert len(legend(axes)) == 2


def test_a_heat_map_has_one_scale_and_marks_censored_and_missing_cells(tmp_path):
    times = {(4, 0): [10], (4, 0.5): [20], (8, 0): [None], (8, 0.5): []}
    points = [({AGENTS: agents, LOSS: loss}, {"a": reaching(*each), "b": reaching(40)})
              for (agents, loss), each in times.items()]
    a, b, frame, _ = all_axes(
        write_study(tmp_path, points, [(AGENTS, LOSS, "time_to_error")], complete=False))
    assert {text.get_position(): text.get_text() for text in a.texts} == {
        (0.5, 0.5): "10", (0.5, 1.5): "20"}
    assert [patch.get_xy() for patch in a.patches] == [(1, 0)]
    assert a.collections[0].get_clim() == b.collections[0].get_clim() == (10, 40)
    for words in ("Hatched", "Blank", "Incomplete results: 7 of 8 runs"):
        assert words in frame.get_title("right")


def test_small_multiples_share_axes_and_styles_and_are_thinned(tmp_path):
    points = [({AGENTS: agents, LOSS: loss}, {"b" if loss else "a": [decay(agents)]})
              for agents in range(1, 12) for loss in (0, 0.5)]
    *panels, frame = all_axes(write_study(tmp_path, points, [("time", "error")]))
    assert [axes.get_title() for axes in panels[:6]] == [
        f"Number of agents\n{agents}" for agents in (1, 3, 5, 7, 9, 11)]
    assert texts(panels[-1].texts) == ["Loss probability\n0.5"]
    assert panels[7].lines[0].get_xdata()[-1] == pytest.approx(np.log(1e12) / 3)
    assert len({(axes.get_xlim(), axes.get_ylim()) for axes in panels}) == 1
    assert len({tuple(axes.get_yticks()) for axes in panels}) == 1
    assert panels[0].lines[0].get_color() != panels[6].lines[0].get_color()
    assert legend(frame) == ["a", "b"] and "12 of 22 points" in frame.get_title("right")


def test_the_expectation_lies_over_the_mean_until_the_first_run_ends(tmp_path):
    rates = np.array([0.5, 1, 2])
    write_results(tmp_path, {"a": [decay(rate) for rate in rates]})
    (tmp_path / "expected.csv").write_text(
        "point,algorithm,time,error\n0,a,0,1\n0,a,50,1e-90\n0,a,9000,0\n")
    axes = first_axes(tmp_path)
    time, mean = axes.lines[0].get_xydata()[~np.isnan(axes.lines[0].get_ydata())].T
    np.testing.assert_allclose(mean, np.exp(-np.outer(rates, time)).mean(axis=0), rtol=1e-9)
    assert time[-1] == pytest.approx(np.log(1e12) / 2)
    assert axes.lines[-1].get_xydata().tolist() == [[0, 1], [50, 1e-90]]
    assert axes.get_ylim()[0] > 1e-15 and axes.get_xlim()[1] < 60
    assert legend(axes) == ["a, simulated mean", "exact expectation"]
    assert "mean of 3" in axes.get_title("right")


def test_solvers_count_passes_and_send_no_messages(tmp_path):
    solver = {"solver": [decay(1)]}
    assert first_axes(write_results(tmp_path, solver)).get_xlabel() == "Passes over the data"
    both = solver | {"a": [decay(1)]}
    assert "passes over the data" in first_axes(write_results(tmp_path, both)).get_xlabel()
    assert legend(first_axes(write_results(tmp_path, both, [("messages", "error")]))) == ["a"]


@pytest.mark.parametrize("plot", [
    ("time", "error"), (LOSS, "rate"), ("agents", "error"), (LOSS, AGENTS, "error")])
def test_a_shard_without_any_run_is_drawn(tmp_path, plot):
    write_study(tmp_path, [({LOSS: 0, AGENTS: 3}, {"a": []})], [plot], complete=False)
    assert "Incomplete results: 0 of 1 runs" in first_axes(tmp_path).get_title("right")


def test_the_report_tabulates_a_study(tmp_path):
    points = [({"topology": "<ring>"}, {"a": reaching(11, 22, None)}),
              ({"topology": "star"}, {"a": []})]
    assert main([str(write_study(tmp_path, points, [], complete=False, drawing=None))]) == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert re.search("&lt;ring&gt;</span></th><th>a</th><td[^/]*22<small>11 to ∞</small></span>"
                     "</td><td[^/]*1 of 3<", page)
    assert "Incomplete results: 3 of 4 runs" in page


def _grid_with_a_blow_up(tmp_path, plot):
    blown = [run([1, 1e20], "divergence")] * 3
    cells = [reaching(1, 2, 3), reaching(None, None, None), blown, reaching(4, 5, 6)]
    points = [({LOSS: loss, AGENTS: agents}, {"a": runs})
              for (loss, agents), runs in zip([(0, 4), (0, 8), (0.1, 4), (0.1, 8)], cells)]
    return first_axes(write_study(tmp_path, points, [plot]))


def test_a_heat_map_tells_diverged_cells_from_slow_ones(tmp_path):
    axes = _grid_with_a_blow_up(tmp_path, (LOSS, AGENTS, "time_to_error"))
    assert {patch.get_xy(): bool(patch.get_hatch()) for patch in axes.patches} == {
        (0, 1): True, (1, 0): False}
    assert [text.get_position() for text in axes.texts if text.get_text() == "×"] == [(1.5, 0.5)]
    assert "diverged" in axes.get_title("right")


def test_an_outcome_tells_diverged_points_from_slow_ones(tmp_path):
    axes = _grid_with_a_blow_up(tmp_path, (LOSS, "time_to_error"))
    assert {line.get_marker(): list(line.get_xdata()) for line in axes.lines
            if line.get_marker() in ("x", "$↑$")} == {"x": [0.1], "$↑$": [0]}
