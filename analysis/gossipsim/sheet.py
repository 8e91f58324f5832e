"""A figure of one or more panels, with the axis titles, key and legend that they share."""

import io
import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from .errors import InputError
from .lettering import set_literal
from .style import renderer_of

Item = TypeVar("Item")

MOST_PANELS = 25
_CHARACTERS_PER_INCH = 15.5
_HANDLE_CHARACTERS = 9
_TITLE_LINE_INCHES = 0.15
# For one, two, three and more columns.
_PANEL_INCHES = ((4.8, 2.9), (2.9, 2.1), (2.0, 1.5), (1.6, 1.2))


def evenly(items: Sequence[Item], count: int) -> list[Item]:
    """At most `count` of the items, with the first and the last."""
    places = np.linspace(0, len(items) - 1, min(count, len(items))).round().astype(int)
    return [items[place] for place in places]


def chosen_note(shown: int, total: int, things: str, which: str = "evenly chosen") -> str:
    return f"{shown} of {total:,} {things}, {which}" if shown < total else ""


class SheetFigure(Figure):  # type: ignore[misc]
    """A notebook shows it even if pyplot has never been used there."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=110, bbox_inches="tight")
        return buffer.getvalue()


@dataclass(frozen=True)
class Sheet:
    figure: Figure
    panels: list[Axes]
    # Spans the panels and carries what they share. A lone panel is its own frame.
    frame: Axes
    columns: int
    is_borrowed: bool = False

    def name_axes(self, x: str, y: str) -> None:
        """To be called once the ticks are set. Only the outer panels keep their tick labels."""
        set_literal(self.frame.xaxis.label, x)
        set_literal(self.frame.yaxis.label, y)
        if len(self.panels) == 1:
            return
        for place, axes in enumerate(self.panels):
            axes.tick_params(labelleft=place % self.columns == 0, labelsize=8,
                             labelbottom=place + self.columns >= len(self.panels))
        inner, points = self.frame.bbox, 72 / self.figure.dpi
        self.frame.yaxis.labelpad = 4 + (inner.x0 - self._extent(self.panels[0]).x0) * points
        self.frame.xaxis.labelpad = 4 + (inner.y0 - self._extent(self.panels[-1]).y0) * points

    def explain(self, lines: list[str]) -> None:
        """The lines that let the figure be read without a caption. A caller writes their own."""
        if self.is_borrowed:
            return
        top = max(self._extent(axes).y1 for axes in self.panels[:self.columns])
        width = round(1.25 * self._characters())
        text = "\n".join(textwrap.fill(line, width) for line in lines if line)
        set_literal(self.frame.set_title("", loc="right", fontsize=7.5, color="#444444",
                                         y=self._height_in_frame(top)), text)

    def add_legend(self, entries: list[tuple[Line2D, str]]) -> None:
        """Below the axes, where it hides no data; but a caller's layout has no room there."""
        if not entries:
            return
        if self.is_borrowed:
            self._add_inner_legend(entries)
            return
        room = self._characters()
        texts = [textwrap.fill(text, room - _HANDLE_CHARACTERS) for _, text in entries]
        fitting = max(1, room // (max(map(len, texts)) + _HANDLE_CHARACTERS))
        rows = math.ceil(len(texts) / fitting)
        bottom = min(self._extent(axes).y0 for axes in (self.frame, self.panels[-1]))
        # The text is set afterwards because matplotlib drops entries that start with an underscore.
        legend = self.frame.legend(
            [handle for handle, _ in entries], ["entry"] * len(texts), loc="upper center",
            ncol=math.ceil(len(texts) / rows), handlelength=3.4, columnspacing=1.4,
            bbox_to_anchor=(0.5, self._height_in_frame(bottom)))
        for artist, text in zip(legend.get_texts(), texts):
            set_literal(artist, text)

    def _add_inner_legend(self, entries: list[tuple[Line2D, str]]) -> None:
        for handle, text in entries:
            # So that the caller's own legend() finds them.
            self.frame.add_line(handle).set_label(text)
        legend = self.frame.legend([handle for handle, _ in entries], ["entry"] * len(entries),
                                   fontsize="small")
        for artist, (_, text) in zip(legend.get_texts(), entries):
            set_literal(artist, text)

    def _extent(self, axes: Axes) -> Bbox:
        return axes.get_tightbbox(renderer_of(self.figure), bbox_extra_artists=[]) or axes.bbox

    def _height_in_frame(self, pixels: float) -> float:
        return float((pixels - self.frame.bbox.y0) / self.frame.bbox.height)

    def _characters(self) -> int:
        return round(_CHARACTERS_PER_INCH * max(float(self.figure.get_figwidth()), 4.8))


def make_sheet(titles: list[str], columns: int = 0,
               panel: tuple[float, float] | None = None, own_axes: bool = False,
               onto: Axes | None = None) -> Sheet:
    """A panel per title, each `panel` inches large. The page grows around them on export.

    `own_axes` leaves room for each panel's own ticks and axis titles. `onto` is a caller's axes,
    which take the place of a lone panel.
    """
    count = len(titles)
    if onto is not None:
        if count > 1:
            raise InputError(f"this figure has {count} panels, and ax holds one; leave ax out, "
                             "or choose with point or algorithms")
        if titles[0]:
            set_literal(onto.set_title("", fontsize="medium"), titles[0])
        return Sheet(onto.figure.figure, [onto], onto, 1, is_borrowed=True)
    columns = columns or (count if count <= 3 else math.ceil(math.sqrt(count)))
    rows = math.ceil(count / columns)
    width, height = panel or _PANEL_INCHES[min(columns, len(_PANEL_INCHES)) - 1]
    titles = ["\n".join(textwrap.fill(line, round(_CHARACTERS_PER_INCH * width))
                        for line in title.split("\n")) for title in titles]
    lines = max((title.count("\n") + 1 for title in titles[columns:] if title), default=0)
    beside, between = (0.75, 0.6) if own_axes else (0.22, 0.2)
    between += _TITLE_LINE_INCHES * lines
    figure = SheetFigure(figsize=(columns * (width + beside) - beside,
                                  rows * (height + between) - between))
    grid = figure.add_gridspec(rows, columns, left=0, right=1, bottom=0, top=1,
                               wspace=beside / width, hspace=between / height)
    panels = [figure.add_subplot(grid[place]) for place in range(count)]
    for axes, title in zip(panels, titles):
        set_literal(axes.set_title("", fontsize=8.5, y=1, pad=5), title)
    frame = panels[0] if count == 1 else figure.add_axes(
        (0, 0, 1, 1), frameon=False, xticks=[], yticks=[])
    return Sheet(figure, panels, frame, columns)


def say_empty(axes: Axes, text: str) -> None:
    axes.text(0.5, 0.5, text, ha="center", va="center", color="#444444", transform=axes.transAxes)
