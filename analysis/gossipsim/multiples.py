"""The figure of one quantity against another, with a panel per point of the sweep."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .convergence import EXPECTED_STYLE, draw_curve, key_lines, legend_entry, sequel_lines
from .lettering import set_literal
from .quantities import quantity
from .scales import x_scale, y_scale
from .series import curves_of
from .sheet import MOST_PANELS, Sheet, chosen_note, evenly, make_sheet, say_empty
from .style import line_style
from .summary import Plot, Point, Summary
from .tables import Tables
from .ticks import set_scales
from .wording import axis_title, context, setting, value_text

_MOST_COLUMNS = 6
_MOST_TURNS = 30
_TURN_STYLE: dict[str, Any] = {"color": "#5f6b73", "linewidth": 0.7, "dashes": (1, 2), "zorder": 1}


def draw_curves(plot: Plot, tables: Tables, summary: Summary,
                onto: Axes | None = None) -> Figure:
    points, sheet = _lay_out(summary, onto)
    panels = [curves_of(plot, tables, point, summary) for point in points]
    present = [curve for curves in panels for curve in curves.values() if curve]
    x = x_scale(present, any(point.log_spacing for point in points))
    y = y_scale(present, from_zero=summary.column(plot.y).is_cost or quantity(plot.y).is_share)
    labels = summary.labels
    turns = [[time for time in point.timeline.turns if x.low < time < x.high]
             if plot.x == "time" and len(point.timeline.turns) <= _MOST_TURNS else []
             for point in points]
    for axes, curves, times in zip(sheet.panels, panels, turns):
        set_scales(axes, x, y)
        for time in times:
            axes.axvline(time, **_TURN_STYLE)
        for place, (label, curve) in enumerate(curves.items()):
            if curve:
                draw_curve(axes, curve, labels.index(label), (place + 0.5) / len(curves), x, y)
        if not any(curves.values()):
            say_empty(axes, "Not recorded" if curves else "No runs")
    if not present:
        for axes in sheet.panels:
            axes.set(xticks=[], yticks=[])
    sheet.name_axes(axis_title(plot.x, summary, plot), axis_title(plot.y, summary, plot))
    sheet.explain([*context(summary), *key_lines(present, y), *sequel_lines(panels, x),
                   "At each dotted line, agents leave, join or begin to lie" * any(turns),
                   "May be estimated from some of the rows" * summary.may_be_estimated(plot.y),
                   chosen_note(len(points), len(summary.points), "points")])
    entries = [(Line2D([], [], **line_style(index)), legend_entry(label, own))
               for index, label in enumerate(labels)
               if (own := [curves[label] for curves in panels if label in curves])]
    if any(curve.expected for curve in present):
        entries.append((Line2D([], [], **EXPECTED_STYLE), "exact expectation"))
    sheet.add_legend(entries)
    return sheet.figure


def _lay_out(summary: Summary, onto: Axes | None) -> tuple[list[Point], Sheet]:
    keys = [key for key in summary.swept if len(summary.values(key)) > 1]
    if len(keys) != 2:
        points = evenly(summary.points, MOST_PANELS)
        return points, make_sheet([setting(point, keys, "\n") for point in points], onto=onto)
    down, across = sorted(keys, key=lambda key: len(summary.values(key)))
    rows = evenly(summary.values(down), math.isqrt(MOST_PANELS))
    columns = evenly(summary.values(across), min(_MOST_COLUMNS, MOST_PANELS // len(rows)))
    at = {(point.values[down], point.values[across]): point for point in summary.points}
    points = [at[row, column] for row in rows for column in columns]
    titles = [f"{axis_title(across, summary)}\n{value_text(column)}" for column in columns]
    sheet = make_sheet(titles + [""] * (len(points) - len(columns)), len(columns), onto=onto)
    for axes, row in zip(sheet.panels[len(columns) - 1::len(columns)], rows):
        title = axes.text(1.05, 0.5, "", transform=axes.transAxes, rotation=270, fontsize=8.5,
                          va="center", multialignment="center")
        set_literal(title, f"{axis_title(down, summary)}\n{value_text(row)}")
    return points, sheet
