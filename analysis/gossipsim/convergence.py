"""The figure of one quantity against another, with a curve per algorithm."""

import math
import textwrap

import numpy as np
import numpy.typing as npt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import EngFormatter, NullFormatter

from .aggregate import BAND_PERCENTILES, Curve, Floats, thin
from .lettering import set_literal
from .quantities import quantity
from .scales import Scale, x_scale, y_scale
from .series import Curves
from .style import line_style
from .summary import Plot

Mask = npt.NDArray[np.bool_]

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_FAR_ABOVE = 1e30
_MARKERS_PER_LINE = 7
_MOST_CROSSES = 20
_LEGEND_CHARACTERS = 76
_HANDLE_CHARACTERS = 9


def draw_convergence(plot: Plot, curves: Curves, log_x: bool) -> Figure:
    figure = Figure(figsize=(5.6, 3.6))
    axes = figure.add_axes((0.12, 0.14, 0.86, 0.8))
    present = [curve for curve in curves.values() if curve]
    x, y = x_scale(present, log_x), y_scale(present, not quantity(plot.y).is_counter)
    _draw_frame(axes, plot, x, y)
    for index, curve in enumerate(curves.values()):
        if curve:
            _draw_curve(axes, curve, index, (index + 0.5) / len(curves), x, y)
    if not present:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "Not recorded in these results", ha="center", transform=axes.transAxes)
    axes.set_title("\n".join(_key(present, y)), loc="right", y=1.01, fontsize=7.5, color="#444444")
    _draw_legend(axes, curves)
    return figure


def _draw_frame(axes: Axes, plot: Plot, x: Scale, y: Scale) -> None:
    axes.set(xscale="log" if x.log else "linear", xlim=(x.low, x.high),
             yscale="log" if y.log else "linear", ylim=(y.low, y.high))
    for axis, column, scale in ((axes.xaxis, plot.x, x), (axes.yaxis, plot.y, y)):
        set_literal(axis.label, quantity(column).name)
        axis.set_minor_formatter(NullFormatter())
        if scale.log:
            axis.set_major_formatter(_power_of_ten)
            if scale.high > 1e7 * scale.low:
                axis.set_ticks([], minor=True)
        elif scale.high >= 1e5:
            axis.set_major_formatter(EngFormatter())
    axes.grid(True)


def _power_of_ten(value: float, _position: int) -> str:
    """In plain text, because typesetting ticks as math takes a quarter of the drawing time."""
    return "10" + str(round(math.log10(value))).translate(_SUPERSCRIPTS)


def _draw_curve(axes: Axes, curve: Curve, index: int, phase: float, x: Scale, y: Scale) -> None:
    style = line_style(index)
    shown = _shown(curve, x, y)
    at, median = curve.x[shown], curve.median[shown]
    if curve.runs > 1:
        low, high = (np.clip(edge[shown], y.low, y.high) for edge in (curve.low, curve.high))
        axes.fill_between(at, low, high, color=style["color"], alpha=0.16, linewidth=0)
    marked = _marker_indices(np.log(at) if x.log else at, median <= y.high, phase)
    # The line leaves through the top edge: drawn along it, a blow-up would look level.
    axes.plot(at, np.clip(median, y.low, y.high * _FAR_ABOVE), markevery=marked, zorder=3, **style)
    crosses = np.maximum(thin(curve.diverged_at, _MOST_CROSSES), x.low)
    axes.plot(crosses, np.full(len(crosses), y.high), linestyle="none", marker="x", markersize=6,
              markeredgewidth=1.5, color=style["color"], clip_on=False, zorder=4)


def _shown(curve: Curve, x: Scale, y: Scale) -> Mask:
    """Leaves out what a logarithmic axis has no place for: x = 0 and a start from zero."""
    first = _first_positive(curve) if y.log else 0
    return (np.arange(len(curve.x)) >= first) & (curve.x >= x.low)


def _first_positive(curve: Curve) -> int:
    return int(np.argmax(curve.median > 0))


def _marker_indices(position: Floats, visible: Mask, phase: float) -> list[int]:
    """Evenly spaced, and shifted by `phase` so that curves that coincide can both be seen."""
    candidates = np.flatnonzero(visible)
    if len(candidates) == 0:
        return []
    shares = (np.arange(_MARKERS_PER_LINE) + phase) / _MARKERS_PER_LINE
    first, last = position[candidates[[0, -1]]]
    distance = np.abs(position[candidates, np.newaxis] - (first + shares * (last - first)))
    return sorted(set(candidates[distance.argmin(axis=0)].tolist()))


def _key(curves: list[Curve], y: Scale) -> list[str]:
    """The lines that let the figure be read without a caption."""
    counts = {curve.runs for curve in curves}
    lines = []
    if counts == {1}:
        lines.append("One run per algorithm")
    elif counts:
        of = f"{max(counts):,} runs" if len(counts) == 1 else "the runs"
        lines.append("Line: median of {}. Band: {}th to {}th percentile".format(
            of, *BAND_PERCENTILES))
    marks = []
    if any(len(curve.diverged_at) for curve in curves):
        marks.append("× marks where a run diverged")
    if y.log and any((curve.median[_first_positive(curve):] <= 0).any() for curve in curves):
        marks.append("Values ≤ 0 lie on the lower edge")
    return lines + [". ".join(marks)] if marks else lines


def _legend_entry(label: str, curve: Curve | None) -> str:
    if curve is None:
        label += " (not recorded)"
    elif len(curve.diverged_at) > 0:
        count = f"{len(curve.diverged_at):,} of {curve.runs:,} " if curve.runs > 1 else ""
        label += f" ({count}diverged)"
    return textwrap.fill(label, _LEGEND_CHARACTERS - _HANDLE_CHARACTERS)


def _draw_legend(axes: Axes, curves: Curves) -> None:
    """Below the axes, where it hides no data."""
    entries = [_legend_entry(label, curve) for label, curve in curves.items()]
    fitting = max(1, _LEGEND_CHARACTERS // (max(map(len, entries)) + _HANDLE_CHARACTERS))
    rows = math.ceil(len(entries) / fitting)
    # The text is set afterwards because matplotlib drops entries that start with an underscore.
    legend = axes.legend([Line2D([], [], **line_style(index)) for index in range(len(entries))],
                         ["entry"] * len(entries), ncol=math.ceil(len(entries) / rows),
                         loc="upper center", bbox_to_anchor=(0.5, -0.15), handlelength=3.4,
                         columnspacing=1.4)
    for text, entry in zip(legend.get_texts(), entries):
        set_literal(text, entry)
