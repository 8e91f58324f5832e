"""`Results.plot`, and what a notebook shows."""

import html
import io

import matplotlib.image
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.figure import Figure

import gossipsim as gs
from samples import ring


@pytest.fixture(scope="module")
def single():
    return gs.run(ring("async-admm", {"type": "daspdsds", "label": "<b>$x$"}, name="<i>"))


@pytest.fixture(scope="module")
def study():
    return gs.run(ring("async-admm", replications=6, tune=True, stop={"time": 900, "error": 1e-6},
                       sweep={"network.loss": [0, 0.4], "topology.agents": [4, 6]}))


def test_a_curve_is_the_tables(single):
    rows = single.curves[single.curves.algorithm == "async-admm"]
    line = single.plot(x="time", y="gap").axes[0].lines[0]
    assert np.interp(rows.time, *line.get_data()) == pytest.approx(rows.gap.values)


def test_an_outcome_is_the_tables(study):
    axes, = study.plot(x="network.loss", y="messages_to_error").axes
    drawn = {float(y) for line in axes.lines for y in line.get_ydata()}
    assert set(study.statistics.messages_to_error) <= drawn


@pytest.mark.parametrize("arguments", [
    {}, {"x": "bits"}, {"y": "rate"}, {"x": "seconds", "y": "gap"}, {"x": "edges", "y": "reached"},
    {"x": "network.loss", "y": "topology.agents", "value": "rate"}, {"name": "tuning"},
    {"x": "time", "point": 3}])
def test_a_plain_savefig_cuts_nothing_off(study, arguments):
    before = dict(matplotlib.rcParams)
    buffer = io.BytesIO()
    study.plot(**arguments).savefig(buffer, format="png")
    pixels = matplotlib.image.imread(io.BytesIO(buffer.getvalue()))[..., :3].min(2)
    assert min(pixels[[0, -1]].min(), pixels[:, [0, -1]].min()) == 1
    assert (pixels[:15] < 1).any() and (pixels[-20:] < 1).any()
    assert dict(matplotlib.rcParams) == before


def test_it_draws_into_a_callers_axes(single, study):
    figure, panels = plt.subplots(1, 3, figsize=(12, 4), layout="constrained")
    canvas = figure.canvas
    assert single.plot(ax=panels[0]) is figure
    study.plot(x="time", point=1, ax=panels[1])
    study.plot(ax=panels[2])
    assert figure.canvas is canvas and panels[0].get_yscale() == "log" and panels[2].collections
    assert [text.get_text() for text in panels[0].get_legend().get_texts()][1] == "<b>$x$"
    canvas.draw()
    assert all(axes.get_position().width > 0.2 for axes in panels)
    page = figure.bbox
    assert all(page.contains(*corner) for corner in panels[0].get_legend().get_window_extent(
        canvas.get_renderer()).corners())
    assert panels[0].get_legend_handles_labels()[1] == ["async-admm", "<b>$x$"]
    plt.close(figure)


def test_it_draws_only_the_algorithms_asked_for(single):
    legend = single.plot(algorithms="async-admm").axes[0].get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["async-admm"]


def test_loaded_results_draw_the_same(study):
    study.save("out", plots=False)
    assert gs.load("out").plot(x="time")._repr_png_() == study.plot(x="time")._repr_png_()


@pytest.mark.parametrize("arguments, cause", [
    ({"x": "tmie"}, "x cannot be 'tmie' here; these results have time"),
    ({"x": "time", "y": "rate"}, "y cannot be"), ({"x": "time", "value": "rate"}, "heat map"),
    ({"name": "activation"}, "name cannot be"), ({"x": "time", "point": 4}, "from 0 to 3"),
    ({"x": "time", "ax": Figure().subplots()}, "4 panels"),
    ({"ax": Figure().subplots(2)}, "one matplotlib Axes"), ({"algorithms": ["x"]}, "be among")])
def test_a_figure_that_cannot_be_drawn_is_refused(study, arguments, cause):
    with pytest.raises(gs.InputError, match=cause):
        study.plot(**arguments)


def test_results_show_as_a_table_in_which_text_stays_text(single, study):
    shown = single._repr_html_()
    assert html.escape("<b>$x$") in shown and "<i>" not in shown
    assert f"{single.runs.error[0]:.3g}" in shown
    assert study._repr_html_().count("<tr>") == 5 and "24 runs" in repr(study)


def test_a_replay_replaces_only_a_replay(work):
    page = gs.replay(ring("async-admm", "daspdsds"), algorithms="daspdsds", until=3, out="a/p.html")
    assert (work.folder / "a/p.html").read_text() == page.html and "async-admm" not in page.html
    with pytest.raises(gs.InputError, match="will not overwrite"):
        page.save(work.write("mine.html", "<p>"))
    with pytest.raises(gs.InputError, match="no networked algorithm"):
        gs.replay(ring("async-admm"), algorithms=["other"])
