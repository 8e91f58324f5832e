"""The figure of tuning: each trial's outcome against each searched key, and the choice."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from .lettering import set_literal
from .quantities import quantity
from .scales import Scale, log_scale, value_scale
from .sheet import MOST_PANELS, chosen_note, evenly, make_sheet, say_empty
from .style import COLOURS, mark_style
from .summary import Algorithm, Plot, Point, Summary, Trial, Tuning
from .tables import Tables
from .ticks import set_scales, set_ticks
from .wording import parameter_name, runs_text, setting, target_text

_MOST_POINTS = len(COLOURS)
# An error that has blown up would take the whole scale.
_MOST_ABOVE_THE_BEST = 1e12
_CHOICE: dict[str, Any] = {"marker": "*", "markersize": 11, "markeredgecolor": "black",
                           "markeredgewidth": 0.6, "linestyle": "none"}
_EDGE: dict[str, Any] = {"color": "#777777", "linewidth": 0.8, "dashes": (1, 2)}


@dataclass(frozen=True)
class Search:
    point: Point
    algorithm: Algorithm
    tuning: Tuning
    chosen: Trial

    @property
    def is_by_cost(self) -> bool:
        return self.chosen.cost < math.inf

    def outcome(self, trial: Trial) -> float:
        if self.is_by_cost:
            return trial.cost
        is_far_off = trial.error > _MOST_ABOVE_THE_BEST * abs(self.chosen.error) > 0
        return math.inf if is_far_off or trial.met != self.chosen.met else trial.error

    def outcome_title(self) -> str:
        if not self.is_by_cost:
            return f"Final {quantity(self.tuning.final).name.lower()}"
        cost = quantity(f"{self.tuning.by}_to_error")
        name = cost.name if self.algorithm.networked or not cost.name_in_passes else "Passes"
        return f"{name} to {target_text(self.point).removeprefix('error ') or 'rounding error'}"


def draw_tuning(_plot: Plot, _tables: Tables, summary: Summary,
                onto: Axes | None = None) -> Figure:
    searches = [Search(point, each, each.tuning, each.tuning.chosen) for point in summary.points
                for each in point.algorithms if each.tuning and each.tuning.chosen]
    tuned = list(dict.fromkeys(search.point.index for search in searches))
    shown = evenly(tuned, _MOST_POINTS)
    panels: dict[tuple[str, str, str], list[Search]] = {}
    for search in (each for each in searches if each.point.index in shown):
        for key in search.tuning.ranges:
            panels.setdefault((search.algorithm.label, key, search.outcome_title()),
                              []).append(search)
    names = evenly(list(panels), MOST_PANELS)
    sheet = make_sheet([label for label, *_ in names] or [""], own_axes=True,
                       panel=(2.0, 1.5) if len(names) > 2 else None, onto=onto)
    has_edges = False
    for axes, name in zip(sheet.panels, names):
        _, key, title = name
        has_edges |= _draw_panel(axes, key, panels[name], shown)
        for axis, text in ((axes.xaxis, parameter_name(key)), (axes.yaxis, title)):
            set_literal(axis.label, text)
            axis.label.set_fontsize(8.5)
    if not names:
        say_empty(sheet.frame, "No search has ended")
    runs = runs_text({search.tuning.replications for search in searches})
    sheet.explain([f"A mark is a trial: the mean of {runs}",
                   "↑ Cut short, out of budget, or far off. × Diverged",
                   chosen_note(len(shown), len(tuned), "points"),
                   chosen_note(len(names), len(panels), "panels")])
    keys = [key for key in summary.swept if len(summary.values(key)) > 1]
    entries = [(Line2D([], [], **mark_style(place)), setting(summary.points[index], keys))
               for place, index in enumerate(shown) if keys]
    entries.append((Line2D([], [], color="white" if keys else COLOURS[0], **_CHOICE), "chosen"))
    if has_edges:
        entries.append((Line2D([], [], **_EDGE), "edge of the range"))
    sheet.add_legend(entries)
    return sheet.figure


def _draw_panel(axes: Axes, key: str, searches: list[Search], shown: list[int]) -> bool:
    """Returns whether the edge of a range is in view."""
    def value(search: Search, trial: Trial) -> float:
        return trial.values[list(search.tuning.ranges).index(key)]

    trials = [(search, trial) for search in searches for trial in search.tuning.trials]
    x = log_scale([value(*each) for each in trials])
    y = value_scale([search.outcome(trial) for search, trial in trials],
                    prefer_log=not searches[0].is_by_cost, from_zero=searches[0].is_by_cost,
                    margin=0.12)
    set_scales(axes, x, y)
    set_ticks(axes.xaxis, x, 6)
    axes.tick_params(labelsize=8)
    for search in searches:
        style = mark_style(shown.index(search.point.index)) | {"markersize": 3.5}
        _draw_trials(axes, search, [value(search, each) for each in search.tuning.trials], style, y)
        if search.outcome(search.chosen) < math.inf:
            axes.plot(value(search, search.chosen), search.outcome(search.chosen), zorder=5,
                      color=style["color"], clip_on=False, **_CHOICE)
    edges = {edge for search in searches for edge in search.tuning.ranges[key]
             if x.low <= edge <= x.high}
    for edge in edges:
        axes.axvline(edge, **_EDGE)
    return bool(edges)


def _draw_trials(axes: Axes, search: Search, values: list[float], style: dict[str, Any],
                 y: Scale) -> None:
    x = np.array(values)
    outcomes = np.array([search.outcome(trial) for trial in search.tuning.trials])
    diverged = np.array([trial.status == "diverged" for trial in search.tuning.trials])
    known = outcomes < math.inf
    axes.plot(x[known], outcomes[known], zorder=3, **style)
    if len(search.tuning.ranges) == 1:
        order = np.argsort(x)
        axes.plot(x[order], np.where(known, outcomes, np.nan)[order], color=style["color"],
                  linewidth=0.7, zorder=2)
    below_edge = offset_copy(axes.transData, axes.get_figure(), y=-4, units="points")
    for these, marker, size in ((~known & ~diverged, "$↑$", 7), (diverged, "x", 4.5)):
        axes.plot(x[these], np.full(these.sum(), y.high), linestyle="none", marker=marker,
                  markersize=size, markeredgewidth=0.4 if marker != "x" else 1.1,
                  color=style["color"], transform=below_edge, clip_on=False, zorder=4)
