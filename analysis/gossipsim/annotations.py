"""Writes names beside marks, where there is room."""

from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from .lettering import set_literal
from .style import renderer_of

_MOST_NAMES = 30
# Offset in points and alignment, in order of preference.
_SIDES = (((0, 7), "center", "bottom"), ((6, 2), "left", "bottom"), ((-6, 2), "right", "bottom"),
          ((0, -7), "center", "top"), ((6, -2), "left", "top"), ((-6, -2), "right", "top"))


def annotate(axes: Axes, marks: list[tuple[str, float, float]]) -> None:
    """Marks of one name and x are joined by a faint line and named once."""
    stacks: dict[tuple[str, float], list[float]] = {}
    for name, x, y in marks:
        stacks.setdefault((name, x), []).append(y)
    if len(stacks) > _MOST_NAMES:
        return
    renderer = renderer_of(axes.figure)
    taken = [Bbox(axes.transData.transform([(x, y)] * 2)).padded(4) for _, x, y in marks]
    for (name, x), heights in stacks.items():
        axes.vlines(x, min(heights), max(heights), color="#bbbbbb", linewidth=0.6, zorder=1)
        for offset, across, upright in _SIDES:
            text = axes.annotate("", (x, max(heights) if offset[1] > 0 else min(heights)),
                                 xytext=offset, textcoords="offset points", ha=across, va=upright,
                                 fontsize=7.5, color="#333333")
            set_literal(text, name)
            box = text.get_window_extent(renderer)
            if (not box.count_overlaps(taken) and axes.bbox.contains(*box.min)
                    and axes.bbox.contains(*box.max)):
                taken.append(box)
                break
            text.remove()
