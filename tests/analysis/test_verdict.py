"""The verdict's words, the LaTeX table, and the figures of runs that go wrong."""

import html
import re
import shutil
import subprocess

import pytest
from synthetic import first_axes, run, write_results, write_study

from gossipsim.__main__ import main

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")


def reaching(times):
    return [run([1, 1e-12], "error", [0, time]) if time else run([1, 0.5], times=[0, 100])
            for time in times]


def verdict(folder):
    assert main([str(folder)]) == 0
    page = (folder / "report.html").read_text(encoding="utf-8")
    return html.unescape(re.sub("<.*?>", "", re.search('"verdict">(.*?)</section', page)[1]))


QUICK, SLOW = (reaching(factor * time for time in range(1, 9)) for factor in (1, 1.5))
MIXED = reaching([2, 1, 4, 3, 6, 5.5, 8, 7])


@pytest.mark.parametrize("algorithms, words", [
    ({"slow": SLOW, "quick": QUICK},
     ["quick leads.", "1.5 times as much (95% interval 1.5 to 1.5)", "8 of 8", "p = 0.0078"]),
    ({"slow": SLOW, "quick": QUICK, "never": reaching([None] * 8)},
     ["quick leads.", "The next, slow,", "also ahead of never (p ≤ 0.016)"]),
    ({"quick": QUICK, "mixed": MIXED, "slow": SLOW},
     ["cannot tell quick from mixed.", "quick is ahead of slow"]),
    ({"quick": QUICK[:5], "slow": SLOW[:5]}, ["cannot tell", "at least 6 replications"]),
    ({"quick": QUICK[:1] * 8, "slow": SLOW[:1] * 8}, ["cannot tell", "one observation"]),
    ({"a": [run([1, "inf"], "divergence")], "b": [run([1, "nan"], "divergence")]},
     ["every run diverged"]),
    ({"alone": QUICK}, ["no other algorithm", "4.5"]),
    ({"quick": QUICK, "solver": SLOW}, ["not the network's time"])])
def test_the_verdict_says_who_leads_or_that_the_runs_cannot_tell(tmp_path, algorithms, words):
    text = verdict(write_results(tmp_path, algorithms, [], drawing=None))
    assert [each for each in words if each not in text] == [], text


def test_a_sweep_has_its_leaders_counted(tmp_path):
    points = [({"seed": seed}, {"a": a, "b": b}) for seed, (a, b) in enumerate(
        [(QUICK, SLOW), (SLOW, QUICK), (QUICK, MIXED), (QUICK, SLOW)])]
    assert "a leads at 2 of 4 points and b at 1; at 1 the runs cannot tell." in verdict(
        write_study(tmp_path, points, [], drawing=None))


@pytest.mark.skipif(not all(map(shutil.which, ["pdflatex", "pdftotext"])), reason="no LaTeX")
def test_latex_compiles_the_table_and_labels_stay_text(tmp_path):
    labels = {r"\input{x} 100% #1 & $": r"\input{x} 100% #1 & $", "[2] *a--b": "[2] *a--b",
              "ρ <1> 中": "ρ <1> [U+4E2D]", "é~^_`\"|\nx": ""}
    points = [({"topology": "[ring]"}, dict.fromkeys(labels, QUICK))]
    assert main([str(write_study(tmp_path, points, [], drawing=None))]) == 0
    (tmp_path / "paper.tex").write_text(r"\documentclass{article}\usepackage{booktabs}"
                                        r"\begin{document}\input{outcome}\end{document}")
    for command in ("pdflatex -halt-on-error paper", "pdftotext -layout paper.pdf"):
        subprocess.run(command.split(), cwd=tmp_path, check=True, stdin=subprocess.DEVNULL)
    text = (tmp_path / "paper.txt").read_text(encoding="utf-8").replace(" ", "")
    assert [each for each in labels.values() if each.replace(" ", "") not in text] == []
    assert text.count("1to8") == 2 * len(labels)


@pytest.mark.parametrize("value", ["time_to_error", "error"])
def test_a_heat_map_marks_a_cell_that_grows_without_having_diverged(tmp_path, value):
    cells = [reaching([1, 2]), reaching([None] * 2), [run([1, 1e13])] * 2, reaching([3, 4])]
    points = [({"a": place // 2, "b": place % 2}, {"m": runs}) for place, runs in enumerate(cells)]
    axes = first_axes(write_study(tmp_path, points, [("a", "b", value)]))
    assert [text.get_position() for text in axes.texts if "↗" in text.get_text()] == [(1.5, 0.5)]
    assert [patch.get_xy() for patch in axes.patches if patch.get_hatch()] == [(0, 1)]
    assert "growing" in axes.get_title("right")


@pytest.mark.parametrize("values, scale", [
    ([0.69, 0.5, 0.41], "linear"), ([-3, -40, -500], "linear"), ([100, 1, -20], "linear"),
    ([1, 0.5, 0.05], "log"), ([1, 1e-9, -1e-17], "log")])
def test_a_measure_that_is_negative_or_within_a_decade_has_a_linear_axis(tmp_path, values, scale):
    axes = first_axes(write_results(tmp_path, {"a": [run(values)] * 2}, [("time", "gap")]))
    assert axes.get_yscale() == scale
    if scale == "linear":
        low, high = axes.get_ylim()
        assert axes.lines[0].get_ydata().tolist() == values
        assert low < min(values) < max(values) < high < low + 1.1 * (max(values) - min(values))


def test_a_blow_up_does_not_flatten_a_linear_axis(tmp_path):
    axes = first_axes(write_results(tmp_path, {
        "sound": [run([-1, -2, -3])], "wild": [run([-1, 1e5, 1e17], "divergence")]},
        [("time", "gap")]))
    assert axes.get_yscale() == "linear" and axes.get_ylim()[1] < 2
