"""One figure for a caller who goes on with it in matplotlib."""

from contextlib import nullcontext
from dataclasses import replace

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Affine2D

from .errors import InputError
from .publish import DRAW
from .style import house_style, page_of
from .summary import Plot, Summary
from .tables import TableSource, read_tables


def draw_alone(plot: Plot, summary: Summary, source: TableSource, axes: Axes | None,
               point: int | None, labels: list[str] | None) -> Figure:
    """In the caller's own axes, the caller's style holds."""
    if axes is not None and not isinstance(axes, Axes):
        raise InputError(f"ax must be one matplotlib Axes; got {type(axes).__name__}")
    summary = replace(summary, plots=[plot])
    tables = read_tables(source, summary)
    if point is not None:
        if point not in range(len(summary.points)):
            raise InputError(f"point must be from 0 to {len(summary.points) - 1}; got {point!r}")
        if plot.kind not in ("curves", "states"):
            raise InputError("only a figure of curves can show one point")
        summary = replace(summary, points=[summary.points[int(point)]])
    if labels is not None:
        if not labels or not set(labels) <= set(summary.labels):
            raise InputError(f"algorithms must be among {', '.join(summary.labels)}; got {labels}")
        summary = replace(summary, points=[
            replace(each, algorithms=[one for one in each.algorithms if one.label in labels])
            for each in summary.points])
    with house_style() if axes is None else nullcontext():
        figure = DRAW[plot.kind](plot, tables, summary, axes)
        if axes is None:
            grow_page(figure)
        else:
            # A layout engine would make room as far as the figure's corner for an empty line.
            for line in axes.lines:
                line.set_in_layout(False)
    return figure


def grow_page(figure: Figure) -> None:
    """Labels and legend lie outside a sheet's own page, where a plain savefig would cut them."""
    page = page_of(figure)
    onto_page = (Affine2D().scale(*figure.get_size_inches()).translate(-page.x0, -page.y0)
                 .scale(1 / page.width, 1 / page.height))
    for axes in figure.axes:
        axes.set_position(axes.get_position(original=True).transformed(onto_page))
        axes.set_in_layout(True)
    figure.set_size_inches(page.width, page.height)
