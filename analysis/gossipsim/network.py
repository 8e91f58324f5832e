"""The picture of the network."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from .aggregate import Floats
from .lettering import set_literal
from .style import COLOURS
from .summary import Drawing

# More links than this draw slowly, and as a solid blot.
MOST_LINKS = 20_000
_MOST_LABELS = 20
_LONGEST_LABEL = 24


def draw_network(drawing: Drawing) -> Figure:
    width, height = np.ptp(np.array(drawing.positions), axis=0)
    aspect = np.clip(height / width, 0.2, 0.9) if width > 0 else 0.9 if height > 0 else 0.2
    figure = Figure(figsize=(3.8, 3.8 * aspect))
    axes = figure.add_axes((0, 0, 1, 1))
    axes.add_collection(LineCollection(
        list(segments(drawing)), colors="#9aa5ad", zorder=1,
        linewidths=np.clip(10 / (len(drawing.edges) + 1) ** 0.5, 0.15, 1.2)))
    count = len(drawing.positions)
    labelled = count <= _MOST_LABELS
    inside = labelled and max(map(len, drawing.labels)) <= 2
    draw_agents(axes, drawing, min(2000 / count, 260) if inside else np.clip(1500 / count, 2, 45))
    for label, position in zip(drawing.labels if labelled else [], drawing.positions):
        text = axes.annotate("", position, xytext=(0, -0.5 if inside else 8), fontsize=7,
                             textcoords="offset points", ha="center", va="center",
                             color="white" if inside else "black")
        set_literal(text, label if len(label) <= _LONGEST_LABEL else label[:_LONGEST_LABEL] + "…")
    return figure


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
