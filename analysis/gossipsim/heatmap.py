"""The figure of an outcome over two swept keys, with a panel per algorithm."""

from dataclasses import dataclass

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from .aggregate import Floats
from .convergence import Mask
from .lettering import set_literal
from .quantities import quantity
from .scales import Scale, value_scale
from .sheet import MOST_PANELS, chosen_note, evenly, make_sheet
from .summary import Plot, Summary
from .tables import Tables
from .ticks import name_ticks, set_ticks
from .wording import (axis_title, basis_text, context, infinite_median, outcome_title, setting,
                      value_text)

_COLOUR_MAP = "viridis"
# A sign, its fill and its ink.
_DIVERGED = "×", "#f9d3cb", "#a11f0e"
_GROWING = "↗", "#fde3b8", "#8a4b00"
_INCHES_PER_CHARACTER = 0.07


@dataclass(frozen=True)
class Grid:
    """One panel, with a row per value of y."""

    values: Floats
    diverged: Mask
    growing: Mask

    @property
    def on_scale(self) -> Mask:
        return ~self.diverged & ~self.growing


def draw_heatmap(plot: Plot, tables: Tables, summary: Summary,
                 onto: Axes | None = None) -> Figure:
    all_grids = _grids(plot, tables, summary)
    titles = evenly(list(all_grids), MOST_PANELS)
    grids = [all_grids[title] for title in titles]
    # How fast a run blows up would take the whole scale from those that converge.
    values = np.concatenate([grid.values[grid.on_scale] for grid in grids])
    scale = value_scale(values.tolist(), summary.column(plot.value).vanishes, margin=0)
    colours = ScalarMappable((LogNorm if scale.log else Normalize)(scale.low, scale.high),
                             matplotlib.colormaps[_COLOUR_MAP])
    sheet = make_sheet(titles or [""], panel=(2.7, 2.3) if len(titles) > 1 else (3.8, 2.9),
                       onto=onto)
    for axes, grid in zip(sheet.panels, grids):
        _draw_cells(axes, grid, colours, scale)
        for axis, key in ((axes.xaxis, plot.x), (axes.yaxis, plot.y)):
            names = list(map(value_text, summary.values(key)))
            name_ticks(axis, [place + 0.5 for place in range(len(names))], names)
    sheet.name_axes(axis_title(plot.x, summary), axis_title(plot.y, summary))
    if np.isfinite(values).any():
        inch = 1 / sheet.figure.get_figwidth()
        beside = None if onto else sheet.figure.add_axes((1 + inch / 6, 0, inch / 7, 1))
        bar = sheet.figure.colorbar(colours, beside, onto)
        set_ticks(bar.ax.yaxis, scale, 8)
        set_literal(bar.ax.yaxis.label, outcome_title(plot.value, summary, plot))
        bar.outline.set_visible(False)
    counts = {len(tables.runs[case]) for case in tables.estimates[plot.value]}
    sheet.explain([
        *context(summary),
        basis_text(plot.value, counts) if counts else "",
        "Red, ×: half or more of the runs diverged" if any(grid.diverged.any() for grid in grids)
        else "",
        "Orange, ↗: growing, as half or more of the runs end far worse than they began"
        if any(grid.growing.any() for grid in grids) else "",
        f"Hatched: {infinite_median(plot.value)}" if np.isinf(values).any() else "",
        "Blank: no value" if np.isnan(values).any() else "",
        chosen_note(len(titles), len(all_grids), "panels")])
    return sheet.figure


def _grids(plot: Plot, tables: Tables, summary: Summary) -> dict[str, Grid]:
    """By the title of their panel."""
    others = [key for key in summary.swept if key not in (plot.x, plot.y)]
    columns, rows = summary.values(plot.x), summary.values(plot.y)
    shape = len(rows), len(columns)
    grids: dict[str, Grid] = {}
    for point in summary.points:
        for algorithm in filter(plot.admits, point.algorithms):
            title = "\n".join(filter(None, [algorithm.label, setting(point, others, "\n")]))
            grid = grids.setdefault(title, Grid(np.full(shape, np.nan), np.zeros(shape, bool),
                                                np.zeros(shape, bool)))
            cell = rows.index(point.values[plot.y]), columns.index(point.values[plot.x])
            if not quantity(plot.value).counts_runs:
                grid.diverged[cell] = algorithm.mostly_diverged
                grid.growing[cell] = (point.index, algorithm.label) in tables.growing
            if estimate := tables.estimates[plot.value].get((point.index, algorithm.label)):
                grid.values[cell] = estimate.median
    return grids


def _draw_cells(axes: Axes, grid: Grid, colours: ScalarMappable, scale: Scale) -> None:
    values = grid.values
    shown = np.where(np.isfinite(values) & grid.on_scale, np.maximum(values, scale.low), np.nan)
    edge = 0.6 if max(values.shape) <= 20 else 0
    axes.pcolormesh(shown, norm=colours.norm, cmap=colours.cmap, edgecolors="white", linewidth=edge)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    for row, column in np.argwhere(np.isinf(values) & grid.on_scale):
        axes.add_patch(Rectangle((column, row), 1, 1, facecolor="#eeeeee", edgecolor="#888888",
                                 hatch="////", linewidth=0))
    numbers = {(row, column): _short(values[row, column])
               for row, column in np.argwhere(np.isfinite(values))}
    width, height = axes.bbox.size / axes.figure.dpi / values.shape[::-1]
    if height < 0.14 or any(len(text) * _INCHES_PER_CHARACTER > width for text in numbers.values()):
        numbers = {}
    for cells, (sign, fill, ink) in ((grid.diverged, _DIVERGED), (grid.growing, _GROWING)):
        for row, column in np.argwhere(cells):
            axes.add_patch(Rectangle((column, row), 1, 1, facecolor=fill, edgecolor="white",
                                     linewidth=edge))
            number = numbers.pop((row, column), "")
            text = f"{sign}\n{number}" if number and height > 0.28 else sign
            axes.text(column + 0.5, row + 0.5, text, ha="center", va="center", fontsize=7.5,
                      color=ink)
    for (row, column), text in numbers.items():
        axes.text(column + 0.5, row + 0.5, text, ha="center", va="center", fontsize=7.5,
                  color="white" if colours.norm(shown[row, column]) < 0.55 else "black")


def _short(value: float) -> str:
    digits = 3 if 0.1 <= abs(value) < 1e6 else 2
    return value_text(float(f"{value:.{digits}g}"))
