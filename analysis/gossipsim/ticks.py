"""Puts a scale or a list of categories on an axis."""

import math
import textwrap

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import EngFormatter, LogLocator, MaxNLocator

from .lettering import set_literal
from .scales import Scale
from .wording import value_text

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_CHARACTERS_PER_INCH = 14


def set_scales(axes: Axes, x: Scale, y: Scale) -> None:
    axes.set(xscale="log" if x.log else "linear", xlim=(x.low, x.high),
             yscale="log" if y.log else "linear", ylim=(y.low, y.high))
    # Rounded, so that panels of one size get the same ticks.
    width, height = (axes.bbox.size / axes.figure.dpi).round(2)
    set_ticks(axes.xaxis, x, round(1.8 * width))
    set_ticks(axes.yaxis, y, math.ceil(3 * height))
    axes.grid(True)


def set_ticks(axis: Axis, scale: Scale, most: int) -> None:
    axis.set_ticks([], minor=True)
    if not scale.log:
        axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10]))
        if scale.high >= 1e5:
            axis.set_major_formatter(EngFormatter())
        return
    decades = math.log10(scale.high) - math.log10(scale.low)
    is_plain = 1e-4 < scale.low and scale.high < 1e6
    if is_plain and 3 * decades <= most:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5), numticks=99))
    else:
        axis.set_major_locator(LogLocator(numticks=most + 2))
    axis.set_major_formatter(_plain if is_plain else _power_of_ten)


def _plain(value: float, _position: int) -> str:
    return value_text(float(value))


def _power_of_ten(value: float, _position: int) -> str:
    """In plain text, because typesetting ticks as math takes a quarter of the drawing time."""
    return "10" + str(round(math.log10(value))).translate(_SUPERSCRIPTS)


def name_ticks(axis: Axis, places: list[float], names: list[str]) -> None:
    """Names that do not fit side by side are slanted, and every n-th is kept of very many."""
    axes = axis.axes
    is_x = axis is axes.xaxis
    inches = axes.bbox.size[0 if is_x else 1] / axes.figure.dpi
    stride = math.ceil(len(names) / (5 * inches))
    places, names = places[::stride], names[::stride]
    room = int(_CHARACTERS_PER_INCH * inches / len(names))
    widths = [max(map(len, name.split()), default=0) for name in names]
    slanted = is_x and any(left + right > 2 * room for left, right in zip(widths, widths[1:]))
    names = [textwrap.fill(name, max([room, 1, *widths]) if is_x and not slanted else 28)
             for name in names]
    axis.set_ticks(places)
    labels = axis.set_ticklabels([""] * len(names))
    for label, name in zip(labels, names):
        set_literal(label, name)
    style = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"} if slanted else {}
    axis.set_ticklabels([label.get_text() for label in labels], **style)
