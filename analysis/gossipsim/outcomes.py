"""The figure of an outcome, with its interval, against a swept key or a graph statistic."""

import math
from dataclasses import astuple, dataclass
from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from .annotations import annotate
from .convergence import EXPECTED_STYLE
from .quantities import quantity
from .scales import Scale, value_scale
from .sheet import MOST_PANELS, chosen_note, evenly, make_sheet, say_empty
from .style import line_style, mark_style
from .summary import Plot, Point, Summary, Value
from .tables import Estimate, Tables
from .ticks import name_ticks, set_scales
from .wording import (axis_title, basis_text, context, infinite_median, outcome_title, setting,
                      value_text)

_MOST_SETTINGS = 12
_MOST_SERIES_IN_ONE_PANEL = 6
_MOST_OWN_TICKS = 9


@dataclass(frozen=True)
class Mark:
    point: Point
    label: str
    # The values of the swept keys that x does not stand for.
    setting: str
    x: float
    y: Estimate
    diverged: bool
    # The exact expectation's rate, in a figure of rates.
    exact: float | None


def draw_outcome(plot: Plot, tables: Tables, summary: Summary,
                 onto: Axes | None = None) -> Figure:
    is_key = plot.x in summary.swept
    categories = summary.values(plot.x) if is_key and not summary.is_numeric(plot.x) else []
    along = [plot.x] if is_key else _keys_that_move(plot.x, summary)
    others = [key for key in summary.swept if key not in along and len(summary.values(key)) > 1]
    marks = _marks(plot, tables, summary, others, categories)
    all_settings = list(dict.fromkeys(setting(point, others) for point in summary.points))
    settings = evenly(all_settings, _MOST_SETTINGS)
    marks = [mark for mark in marks if mark.setting in settings]
    present = {(mark.label, mark.setting) for mark in marks}
    series = [each for each in product(summary.labels, settings) if each in present]
    labels = list(dict.fromkeys(label for label, _ in series))
    is_split = (1 < len(labels) <= MOST_PANELS and len(settings) > 1
                and len(series) > _MOST_SERIES_IN_ONE_PANEL)

    x = (Scale(False, -0.5, len(categories) - 0.5) if categories
         else value_scale([mark.x for mark in marks]))
    y = value_scale([value for mark in marks for value in (*astuple(mark.y), mark.exact)
                     if value is not None],
                    summary.column(plot.y).vanishes, from_zero=True)
    titles = labels if is_split else [""]
    sheet = make_sheet(titles, onto=onto)
    entries = {}
    for axes, label in zip(sheet.panels, titles):
        set_scales(axes, x, y)
        if is_key:
            _tick_values(axes, categories, sorted({mark.x for mark in marks}))
        own = [each for each in series if label in ("", each[0])]
        for place, each in enumerate(own):
            index = (settings.index(each[1]) if is_split else series.index(each)
                     if len(settings) > 1 else summary.labels.index(each[0]))
            style = line_style(index) if is_key and not categories else mark_style(index)
            shift = (place - (len(own) - 1) / 2) * min(7, 24 / len(own))
            own_marks = [mark for mark in marks if (mark.label, mark.setting) == each]
            if any(mark.exact is not None for mark in own_marks):
                style = mark_style(index)
                _draw_exact(axes, own_marks, style["color"], y, is_key and not categories,
                            shift if categories else 0)
            _draw_series(axes, own_marks, style, y, shift, shift_all=bool(categories))
            name = each[1] if is_split else ", ".join(filter(None, each))
            entries[name] = Line2D([], [], **style)
        if along and not is_key:
            annotate(axes, [(setting(mark.point, along), mark.x, height)
                            for mark in marks if label in ("", mark.label)
                            for height in _heights(mark.y, y)])
    if any(mark.exact is not None for mark in marks):
        entries["exact rate of the expected error"] = Line2D([], [], **EXPECTED_STYLE)
    if not marks:
        say_empty(sheet.frame, "Not recorded")
    sheet.name_axes(axis_title(plot.x, summary, plot), outcome_title(plot.y, summary, plot))
    sheet.explain([*context(summary), *_key(plot, marks, tables, y),
                   chosen_note(len(settings), len(all_settings), "settings of the other keys")])
    sheet.add_legend([(handle, text) for text, handle in entries.items()])
    return sheet.figure


def _heights(estimate: Estimate, y: Scale) -> list[float]:
    """Of a mark and the ends of its bar, as drawn."""
    return [min(max(value, y.low), y.high) for value in astuple(estimate) if not math.isnan(value)]


def _keys_that_move(statistic: str, summary: Summary) -> list[str]:
    """The swept keys that change the statistic while the others stay as they are."""
    def moves(key: str) -> bool:
        seen: dict[tuple[Value, ...], object] = {}
        return any(seen.setdefault(tuple(v for k, v in point.values.items() if k != key),
                                   point.graph.get(statistic)) != point.graph.get(statistic)
                   for point in summary.points)

    return list(filter(moves, summary.swept))


def _marks(plot: Plot, tables: Tables, summary: Summary, others: list[str],
           categories: list[Value]) -> list[Mark]:
    marks = []
    for point in summary.points:
        x = point.values.get(plot.x, point.graph.get(plot.x))
        for algorithm in filter(plot.admits, point.algorithms):
            estimate = tables.estimates[plot.y].get((point.index, algorithm.label))
            if estimate and x is not None:
                marks.append(Mark(point, algorithm.label, setting(point, others),
                                  float(categories.index(x) if categories else x), estimate,
                                  algorithm.mostly_diverged and not quantity(plot.y).counts_runs,
                                  algorithm.expected_rate if plot.y == "rate" else None))
    return marks


def _tick_values(axes: Axes, categories: list[Value], values: list[float]) -> None:
    """Ticks stand at the swept values themselves, if those are few, short and well apart."""
    if categories:
        name_ticks(axes.xaxis, list(range(len(categories))), list(map(value_text, categories)))
        axes.grid(False, axis="x")
    elif 1 < len(values) <= _MOST_OWN_TICKS:
        names = list(map(value_text, values))
        gap = np.diff(axes.transData.transform([(value, 1) for value in values])[:, 0]).min()
        if gap / axes.figure.dpi > 0.075 * max(map(len, names)):
            axes.set_xticks(values, names)


def _draw_exact(axes: Axes, marks: list[Mark], colour: str, y: Scale, is_joined: bool,
                shift: float) -> None:
    x, exact = np.array(sorted((mark.x, math.nan if mark.exact is None else mark.exact)
                               for mark in marks)).T
    style = (EXPECTED_STYLE if is_joined else {"linestyle": "none"}) | {"color": colour}
    axes.plot(x, np.clip(exact, y.low, y.high), marker="_", markersize=3 if is_joined else 10,
              transform=offset_copy(axes.transData, axes.get_figure(), x=shift, units="points"),
              zorder=2, **style)


def _draw_series(axes: Axes, marks: list[Mark], style: dict[str, Any], y: Scale, shift: float,
                 shift_all: bool) -> None:
    """`shift`, in points, keeps series apart where they would hide each other."""
    marks = sorted(marks, key=lambda mark: mark.x)
    x, median, low, high = np.array([(m.x, m.y.median, m.y.low, m.y.high) for m in marks]).T
    shifted = offset_copy(axes.transData, axes.get_figure(), x=shift, units="points")
    common = {"transform": shifted if shift_all else axes.transData, "clip_on": False}
    censored = np.isinf(median)
    axes.plot(x, np.where(censored, np.nan, np.maximum(median, y.low)), zorder=3, **style, **common)
    for at, bottom, top, has_arrow in zip(x, low, high, censored):
        if bottom < math.inf and top > -math.inf:
            axes.plot([at, at], np.clip([bottom, top], y.low, y.high), color=style["color"],
                      linewidth=0.9, marker="_", markersize=6, markeredgewidth=0.9,
                      markevery=np.flatnonzero(np.isfinite([bottom, top])).tolist(),
                      **(common | {"transform": shifted} if has_arrow else common))
    # Where higher is better, the worst is at the bottom.
    falls = (median == -math.inf).any()
    inside_edge = offset_copy(shifted, axes.get_figure(), y=5 if falls else -5, units="points")
    diverged = np.array([mark.diverged for mark in marks], dtype=bool)
    for chosen, marker, size, weight in ((censored & ~diverged, "$↑$", 10, 0.6),
                                         (diverged, "x", 6, 1.5)):
        if not chosen.any():
            continue
        axes.plot(x[chosen], np.full(chosen.sum(), y.low if falls else y.high), linestyle="none",
                  marker=marker, markersize=size, markeredgewidth=weight, color=style["color"],
                  transform=inside_edge, clip_on=False, zorder=4)


def _key(plot: Plot, marks: list[Mark], tables: Tables, y: Scale) -> list[str]:
    if not marks:
        return []
    counts = {len(tables.runs[mark.point.index, mark.label]) for mark in marks}
    bars = ("Bars: its 95% confidence interval" if min(counts) >= 6
            else "Bars: its 95% confidence interval, given six runs or more")
    has_bars = counts != {1} and not quantity(plot.y).counts_runs
    lines = [basis_text(plot.y, counts) + (f". {bars}" if has_bars else "")]
    if any(mark.diverged for mark in marks):
        lines.append("× Half or more of the runs diverged")
    if any(math.isinf(mark.y.median) and not mark.diverged for mark in marks):
        lines.append(f"↑ No median: {infinite_median(plot.y)}")
    if any(mark.y.low < mark.y.high == math.inf for mark in marks):
        lines.append("A bar that meets the top edge has no upper end")
    if y.log and any(mark.y.median <= 0 for mark in marks):
        lines.append("Values ≤ 0 lie on the lower edge")
    return lines
