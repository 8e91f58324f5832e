"""The look that all figures share, and their export."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg, RendererAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

# Okabe and Ito's colour-blind-safe palette, without the yellow that is faint on white. The three
# lengths are coprime: 280 algorithms differ in colour, dash or marker, and 40 still do in grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ((), (5, 1.6), (1, 1.3), (5, 1.3, 1, 1.3), (2.5, 2.5))
_MARKERS = ("o", "s", "^", "D", "v", "p", "<", ">")

_SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "axes.labelsize": 10,
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e4e4e4",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 4.5,
    "pdf.fonttype": 42,
    "svg.hashsalt": "gossipsim",
}

# Dates would make two drawings of the same results differ.
_METADATA: dict[str, dict[str, None]] = {
    "png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
ATTACKER_COLOUR = "#c81e3a"
FORMATS = tuple(_METADATA)


@contextmanager
def house_style() -> Iterator[None]:
    """Sets aside the user's matplotlibrc."""
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_SETTINGS)
        yield


def line_style(index: int) -> dict[str, Any]:
    return {"color": COLOURS[index % len(COLOURS)],
            "dashes": _DASHES[index % len(_DASHES)],
            "marker": _MARKERS[index % len(_MARKERS)],
            "markerfacecolor": "white"}


def mark_style(index: int) -> dict[str, Any]:
    """Without a line, and hollow so that marks that coincide can both be seen."""
    style = line_style(index)
    del style["dashes"]
    return style | {"linestyle": "none", "markerfacecolor": "none", "markersize": 5.5}


def renderer_of(figure: Figure) -> RendererAgg:
    """For measuring text. A figure that is in a window keeps its own canvas."""
    canvas = figure.canvas
    renderer = FigureCanvasAgg(figure).get_renderer()
    if canvas.manager:
        figure.set_canvas(canvas)
    return renderer


def page_of(figure: Figure) -> Bbox:
    """In inches. It holds whatever lies outside the axes."""
    return figure.get_tightbbox(renderer_of(figure)).padded(0.06)


def export(figure: Figure, formats: tuple[str, ...]) -> dict[str, bytes]:
    """The figure in each format."""
    page = page_of(figure)
    files = {}
    for name in formats:
        buffer = io.BytesIO()
        figure.savefig(buffer, format=name, dpi=300, bbox_inches=page, metadata=_METADATA[name])
        files[name] = buffer.getvalue()
    return files
