"""The picture of the network."""

from collections.abc import Collection

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from .aggregate import Floats
from .lettering import set_literal, short_name
from .style import ATTACKER_COLOUR, COLOURS
from .summary import Drawing

# More links than this draw slowly, and as a solid blot.
MOST_LINKS = 20_000
_MOST_LABELS = 20
_LINK_COLOUR = "#9aa5ad"


def draw_network(drawing: Drawing, attackers: Collection[str] = ()) -> Figure:
    width, height = np.ptp(np.array(drawing.positions), axis=0)
    aspect = np.clip(height / width, 0.2, 0.9) if width > 0 else 0.9 if height > 0 else 0.2
    figure = Figure(figsize=(3.8, 3.8 * aspect))
    axes = figure.add_axes((0, 0, 1, 1))
    thickness = float(np.clip(10 / (len(drawing.edges) + 1) ** 0.5, 0.15, 1.2))
    axes.add_collection(LineCollection(list(segments(drawing)), colors=_LINK_COLOUR, zorder=1,
                                       linewidths=thickness * _widths_by_presence(drawing)))
    _draw_arrowheads(axes, drawing, 6 * thickness + 1)
    count = len(drawing.positions)
    labelled = count <= _MOST_LABELS
    inside = labelled and max(map(len, drawing.labels)) <= 2
    area = min(2000 / count, 260) if inside else np.clip(1500 / count, 2, 45)
    draw_agents(axes, drawing, area)
    if liars := [at for name, at in zip(drawing.ids, drawing.positions) if name in attackers]:
        axes.scatter(*np.array(liars).T, s=area, marker="D", color=ATTACKER_COLOUR, linewidths=0,
                     zorder=2, clip_on=False, label="attacker")
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, 0), markerscale=6 / area ** 0.5)
    for label, position in zip(drawing.labels if labelled else [], drawing.positions):
        text = axes.annotate("", position, xytext=(0, -0.5 if inside else 8), fontsize=7,
                             textcoords="offset points", ha="center", va="center",
                             color="white" if inside else "black")
        set_literal(text, short_name(label))
    return figure


def _widths_by_presence(drawing: Drawing) -> Floats:
    shares = np.array(drawing.presence or [1.0])
    widths: Floats = 0.15 + 0.85 * shares / shares.max()
    return widths


def _draw_arrowheads(axes: Axes, drawing: Drawing, points: float) -> None:
    """Two thirds of the way, clear of the agents and of the head that points back."""
    if not drawing.arrows:
        return
    tails, heads = np.array(drawing.positions)[np.array(drawing.arrows)].transpose(1, 0, 2)
    ways = heads - tails
    directions = ways / np.maximum(np.hypot(*ways.T), 1e-300)[:, None]
    axes.quiver(*(tails + ways * 2 / 3).T, *directions.T, angles="xy", pivot="middle",
                units="inches", scale_units="inches", scale=72 / points, width=points / 72 / 5,
                headwidth=4, headlength=5, headaxislength=4, color="#5f6b73", zorder=1.5)


def segments(drawing: Drawing) -> Floats:
    """The two ends of each link."""
    ends: Floats = np.array(drawing.positions)[np.array(drawing.edges, dtype=int).reshape(-1, 2)]
    return ends


def draw_agents(axes: Axes, drawing: Drawing, areas: float | Floats) -> None:
    axes.set_axis_off()
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.08)
    x, y = np.array(drawing.positions).T
    axes.scatter(x, y, s=areas, color=COLOURS[0], linewidths=0, zorder=2, clip_on=False)
