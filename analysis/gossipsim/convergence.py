"""Draws one algorithm's curve, and says what its marks mean."""

from typing import Any

import numpy as np
import numpy.typing as npt
from matplotlib.axes import Axes

from .aggregate import BAND_PERCENTILES, Curve, Floats, thin
from .scales import Scale
from .style import line_style
from .wording import runs_text, value_text

Mask = npt.NDArray[np.bool_]

EXPECTED_STYLE: dict[str, Any] = {"color": "black", "linewidth": 0.9, "dashes": (3, 2)}
_FAR_ABOVE = 1e30
_MARKERS_PER_INCH = 1.5
_MOST_CROSSES = 20
_MOST_SEQUELS = 3


def draw_curve(axes: Axes, curve: Curve, index: int, phase: float, x: Scale, y: Scale) -> None:
    style = line_style(index)
    shown = _shown(curve, x, y)
    at, line = curve.x[shown], curve.line[shown]
    if curve.runs > 1:
        low, high = (np.clip(edge[shown], y.low, y.high) for edge in (curve.low, curve.high))
        axes.fill_between(at, low, high, color=style["color"], alpha=0.16, linewidth=0)
    count = round(_MARKERS_PER_INCH * axes.bbox.width / axes.figure.dpi)
    marked = _marker_indices(np.log(at) if x.log else at, (line <= y.high) & (at <= x.high),
                             phase, count)
    # The line leaves through the top edge: drawn along it, a blow-up would look level.
    top = y.high * _FAR_ABOVE if y.log else y.high + 1e3 * (y.high - y.low)
    axes.plot(at, np.clip(line, y.low, top), markevery=marked, zorder=3, **style)
    crosses = np.maximum(thin(curve.diverged_at, _MOST_CROSSES), x.low)
    axes.plot(crosses, np.full(len(crosses), y.low if curve.rises else y.high), linestyle="none",
              marker="x", markersize=6, markeredgewidth=1.5, color=style["color"], clip_on=False,
              zorder=4)
    if goes_on(curve, x):
        axes.plot(x.high, np.clip(np.interp(x.high, at, line), y.low, y.high), marker=">",
                  markersize=6, color=style["color"], clip_on=False, zorder=4)
    if curve.expected:
        # The scales take no notice of it, so its tail leaves through the lower edge.
        axes.plot(curve.expected.x, curve.expected.y, zorder=5, **EXPECTED_STYLE)


def goes_on(curve: Curve, x: Scale) -> bool:
    return bool(curve.x[-1] > x.high)


def sequel_lines(panels: list[dict[str, Curve | None]], x: Scale) -> list[str]:
    """Where the curves end that leave through the right edge."""
    cut = [(label, curve) for curves in panels for label, curve in curves.items()
           if curve and goes_on(curve, x)]
    if len(cut) > _MOST_SEQUELS or (cut and len(panels) > 1):
        return [f"▶ The curve goes on, to {_rounded(max(curve.x[-1] for _, curve in cut))} at most"]
    return [f"▶ {label} goes on to {_rounded(curve.x[-1])}, where it stands at "
            f"{_rounded(curve.median[-1])}" for label, curve in cut]


def _rounded(value: float) -> str:
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.0f}" if 100 <= rounded < 1e9 else value_text(rounded)


def _shown(curve: Curve, x: Scale, y: Scale) -> Mask:
    """Leaves out what a logarithmic axis has no place for: x = 0 and a start from zero."""
    first = _first_positive(curve) if y.log else 0
    return (np.arange(len(curve.x)) >= first) & (curve.x >= x.low)


def _first_positive(curve: Curve) -> int:
    return int(np.argmax(curve.line > 0))


def _marker_indices(position: Floats, visible: Mask, phase: float, count: int) -> list[int]:
    """Evenly spaced, and shifted by `phase` so that curves that coincide can both be seen."""
    candidates = np.flatnonzero(visible)
    if len(candidates) == 0:
        return []
    shares = (np.arange(count) + phase) / count
    first, last = position[candidates[[0, -1]]]
    distance = np.abs(position[candidates, np.newaxis] - (first + shares * (last - first)))
    return sorted(set(candidates[distance.argmin(axis=0)].tolist()))


def key_lines(curves: list[Curve], y: Scale) -> list[str]:
    """The lines that let the figure be read without a caption."""
    counts = {curve.runs for curve in curves}
    lines = []
    means = {curve.expected is not None for curve in curves}
    if counts == {1}:
        lines.append("One run per algorithm")
    elif counts:
        lines.append("Line: {} of {}. Band: {}th to {}th percentile".format(
            "mean" if means == {True} else "median", runs_text(counts), *BAND_PERCENTILES))
        if len(means) > 1:
            lines.append("Under an exact expectation, the line is the mean")
        if any(curve.expected and np.isnan(curve.mean).any() for curve in curves):
            lines.append("The mean is known until the first run reaches the target")
    marks = []
    if any(len(curve.diverged_at) for curve in curves):
        marks.append("× marks where a run diverged")
    if y.log and any((curve.line[_first_positive(curve):] <= 0).any() for curve in curves):
        marks.append("Values ≤ 0 lie on the lower edge")
    return lines + [". ".join(marks)] if marks else lines


def legend_entry(label: str, curves: list[Curve | None]) -> str:
    """For an algorithm with these curves, one per panel."""
    runs = sum(curve.runs for curve in curves if curve)
    diverged = sum(len(curve.diverged_at) for curve in curves if curve)
    if runs == 0:
        return f"{label} (not recorded)"
    if runs > 1 and all(curve and curve.expected for curve in curves):
        label += ", simulated mean"
    count = f"{diverged:,} of {runs:,} " if runs > 1 else ""
    return f"{label} ({count}diverged)" if diverged else label
