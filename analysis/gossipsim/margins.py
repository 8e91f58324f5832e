"""One algorithm's outcome against the size of each fault, with the margin marked."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .findings import Finding
from .markup import show
from .scales import Scale, log_scale
from .sheet import make_sheet, say_empty
from .style import COLOURS, line_style
from .ticks import set_scales, set_ticks

_MARKS: dict[str, dict[str, Any]] = {
    "unclear": {"marker": "o", "color": "#777777", "markerfacecolor": "none"},
    "refused": {"marker": "s", "color": "#777777"},
    "biased": {"marker": "D", "color": COLOURS[4]},
    "stalls": {"marker": "s", "color": COLOURS[3]},
    "diverges": {"marker": "^", "color": COLOURS[1]},
    "raises": {"marker": "X", "color": COLOURS[6]}}
_MARGIN_LINE: dict[str, Any] = {"color": "#000000", "dashes": (3, 2), "linewidth": 1}
_FAULTLESS_LINE: dict[str, Any] = {"color": COLOURS[0], "dashes": (1, 2), "linewidth": 1}
_PANEL_INCHES = (1.75, 1.3)
_MOST_TICKS = 6
# Of a panel's height. Trials that did not hold have no outcome, and stand in a row above the rest.
_TOP_ROW = 0.93


def draw_margins(rows: list[Finding], trials: pd.DataFrame) -> Figure:
    """`rows` are those of an algorithm that holds without faults."""
    label, faults = rows[0].algorithm, rows[1:]
    own = trials[(trials["algorithm"] == label) & (trials["network"] == "own")]
    outcome = "error" if own["falling"].iloc[0] else "time"
    held = own[own["verdict"] == "holds"][outcome]
    fitted = log_scale([*held[held > 0]] or [1.0])
    scale = Scale(True, fitted.low, fitted.high * (fitted.high / fitted.low) ** 0.15)
    sheet = make_sheet([_title(row) for row in faults], 3, _PANEL_INCHES, own_axes=True)
    for place, (axes, row) in enumerate(zip(sheet.panels, faults)):
        _draw_panel(axes, row, own[own["fault"] == row.fault].sort_values("size"), outcome, scale)
        axes.axhline(held.iloc[0], **_FAULTLESS_LINE)
        if place % sheet.columns == 0:
            axes.set_ylabel("Time to converge" if outcome == "time" else "Error when judged",
                            fontsize=8.5)
    sheet.explain([f"{label}, in one run of the scenario at each size"])
    sheet.add_legend([(Line2D([], [], **line_style(0)), "holds"),
                      *((Line2D([], [], linestyle="none", **style), verdict)
                        for verdict, style in _MARKS.items() if verdict in set(own["verdict"])),
                      (Line2D([], [], **_MARGIN_LINE), "margin"),
                      (Line2D([], [], **_FAULTLESS_LINE), "without faults")])
    return sheet.figure


def _title(row: Finding) -> str:
    if row.margin is not None:
        return f"{row.fault}: {row.verdict}\nmargin {show(row.margin, 3)}"
    elsewhere = row.verdict not in ("holds", "refused")
    return f"{row.fault}: {row.verdict}\n{'on drawn networks only' * elsewhere}"


def _draw_panel(axes: Axes, row: Finding, trials: pd.DataFrame, outcome: str, y: Scale) -> None:
    x = log_scale(list(trials["size"]))
    set_scales(axes, x, y)
    for axis, scale in ((axes.xaxis, x), (axes.yaxis, y)):
        set_ticks(axis, scale, _MOST_TICKS)
    axes.set_xlabel(row.size.capitalize(), fontsize=8)
    axes.tick_params(labelsize=8)
    held = trials[trials["verdict"] == "holds"]
    axes.plot(held["size"], held[outcome], **line_style(0))
    for verdict, style in _MARKS.items():
        sizes = trials["size"][trials["verdict"] == verdict]
        axes.plot(sizes, [_TOP_ROW] * len(sizes), linestyle="none",
                  transform=axes.get_xaxis_transform(), **style)
    if held.empty:
        say_empty(axes, "held at no size")
    if row.margin is not None:
        axes.axvspan(x.low if held.empty else row.margin, x.high, color="#f6ebe4", zorder=0)
    if row.margin is not None and not held.empty:
        axes.axvline(row.margin, **_MARGIN_LINE)
