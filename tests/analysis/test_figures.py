import numpy as np
import pytest
from synthetic import decay, first_axes, legend, run, write_results

from gossipsim.style import line_style

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")

BLOW_UP = run([1, 1e2, 1e100, 1e300, "inf"], "divergence")


def test_labels_stay_text(tmp_path):
    labels = ["NA", "007", "7", "_x", r"$\bad{$", "<b>", "é,\"ρ\"", "=1+1", "'a", "-1x"]
    axes = first_axes(write_results(tmp_path, {label: [decay(1)] for label in labels}))
    assert legend(axes) == labels


def test_a_character_without_a_glyph_is_spelled_out(tmp_path):
    assert legend(first_axes(write_results(tmp_path, {"a\x01": [decay(1)]}))) == ["a[U+0001]"]


def test_a_long_legend_hides_neither_data_nor_the_axis_label(tmp_path):
    axes = first_axes(write_results(tmp_path, {f"{i} " * 9: [decay(1)] for i in range(12)}))
    assert axes.get_legend().get_window_extent().y1 < axes.xaxis.label.get_window_extent().y0


def test_forty_algorithms_differ_without_colour():
    assert len({(style["dashes"], style["marker"]) for style in map(line_style, range(40))}) == 40


def test_an_algorithm_keeps_its_style_when_another_has_no_values(tmp_path):
    axes = first_axes(write_results(tmp_path, {"a": [run(["", ""])], "b": [decay(1)]}))
    assert legend(axes) == ["a (not recorded)", "b"]
    assert axes.lines[0].get_color() == line_style(1)["color"]


@pytest.mark.parametrize("healthy, entry", [(0, "a (2 of 2 diverged)"), (3, "a (2 of 5 diverged)")])
def test_divergence_is_marked_and_leaves_the_axes_usable(tmp_path, healthy, entry):
    axes = first_axes(write_results(tmp_path, {"a": [BLOW_UP] * 2 + [decay(1)] * healthy}))
    low, high = axes.get_ylim()
    assert 1e-14 < low < 1 < high < 1e4
    assert legend(axes) == [entry]
    crosses, = (line for line in axes.lines if line.get_marker() == "x")
    assert crosses.get_xydata().tolist() == [[4, high]] * 2


def test_zeros_lie_on_the_lower_edge_and_the_figure_says_so(tmp_path):
    axes = first_axes(write_results(tmp_path, {"a": [run([1, 1e-8, 0, -1e-17])]}))
    low = axes.get_ylim()[0]
    assert axes.get_yscale() == "log" and 1e-9 < low < 1e-8
    assert axes.lines[0].get_ydata()[2:].tolist() == [low, low]
    assert "≤ 0" in axes.get_title("right")


def test_nothing_but_zeros_is_drawn_on_a_linear_scale(tmp_path):
    axes = first_axes(write_results(tmp_path, {"a": [run([0, 0, 0])]}))
    assert axes.get_yscale() == "linear"
    assert axes.lines[0].get_ydata().tolist() == [0, 0, 0]


@pytest.mark.parametrize("spacing", ["linear", "log"])
@pytest.mark.parametrize("only", [
    run([1]), run([1, 1]), run([1, 5e-324]), run([1, 1e308]), run(["", ""]), run([0, 1e200]),
    run(["inf"], "divergence"), run([0, "nan"], "divergence"), run([1e-13], "error")])
def test_degenerate_runs_get_a_proper_range(tmp_path, only, spacing):
    axes = first_axes(write_results(tmp_path, {"a": [only] * 2}, spacing=spacing))
    for low, high in (axes.get_xlim(), axes.get_ylim()):
        assert np.isfinite([low, high]).all() and low < high


def test_scales_follow_the_spacing_and_the_quantity(tmp_path):
    axes = first_axes(write_results(tmp_path, {"a": [decay(1)] * 3}, [("time", "messages")],
                                    spacing="log"))
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "linear")
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("Simulated time", "Messages sent")
    assert "median of 3 runs. Band: 10th to 90th percentile" in axes.get_title("right")


def test_a_crawling_curve_does_not_squeeze_the_rest(tmp_path):
    crawl = run(1 / np.sqrt(np.arange(1, 1002)))
    curves = {"a": [decay(1)], "b": [decay(0.5)], "slow": [crawl]}
    axes = first_axes(write_results(tmp_path, curves))
    assert 55 < axes.get_xlim()[1] < 75
    assert "slow goes on to 1,000, where it stands at 0.0316" in axes.get_title("right")


def test_a_curve_that_still_falls_far_is_shown_whole(tmp_path):
    curves = {"a": [decay(1)], "b": [decay(0.5)], "slow": [decay(0.02, limit=1000)]}
    assert first_axes(write_results(tmp_path, curves)).get_xlim()[1] > 1000
