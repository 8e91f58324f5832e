"""The picture of who holds which rows."""

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from .lettering import set_literal, short_name
from .sheet import evenly, make_sheet
from .style import COLOURS
from .summary import Holdings

_MOST_BARS = 100
_MOST_TICKS = 20


def draw_holdings(holdings: Holdings) -> Figure:
    sheet = make_sheet([""], panel=(5.6, 1.9))
    axes = sheet.frame
    layers = holdings.classes or [("", holdings.rows)]
    colours = (COLOURS if len(layers) <= len(COLOURS)
               else [colormaps["tab20"](place) for place in range(len(layers))])
    places = np.arange(len(holdings.ids))
    below = np.zeros(len(places))
    for (_, counts), colour in zip(layers, colours):
        if len(places) <= _MOST_BARS:
            axes.bar(places, counts, bottom=below, color=colour, linewidth=0)
        else:
            axes.stairs(below + counts, np.arange(len(places) + 1) - 0.5, baseline=below,
                        fill=True, color=colour, linewidth=0)
        below = below + counts
    ticks = evenly(range(len(places)), _MOST_TICKS if len(places) <= _MOST_TICKS else 10)
    names = [short_name(holdings.ids[place]) for place in ticks]
    axes.set_xticks(ticks, rotation=90 if sum(map(len, names)) > 50 else 0, labels=names)
    labels = axes.get_xticklabels()
    for label, name in zip(labels, names):
        set_literal(label, name)
    # Else the axis would put its own texts back.
    axes.set_xticklabels([label.get_text() for label in labels])
    axes.set(xlim=(-0.7, len(places) - 0.3), ylim=(0, 1.03 * max(below.max(), 1)))
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    sheet.name_axes("Agent", "Rows")
    sheet.add_legend([(Line2D([], [], color=colour, linewidth=6, solid_capstyle="butt"),
                       f"class {short_name(name)}")
                      for (name, _), colour in zip(holdings.classes, colours)])
    return sheet.figure
