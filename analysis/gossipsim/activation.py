"""The picture of the fastest activation: how often each link is used and each agent wakes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from .network import draw_agents, segments
from .sheet import chosen_note, make_sheet, say_empty
from .style import COLOURS
from .summary import Activation, Drawing, Plot, Point, Summary
from .tables import Tables
from .wording import setting

_WIDEST = 5.0


def draw_activation(_plot: Plot, _tables: Tables, summary: Summary,
                    onto: Axes | None = None) -> Figure:
    found = [(point, point.activation) for point in summary.points if point.activation]
    drawn = [(point, each, each.drawing) for point, each in found if each.drawing]
    keys = [key for key in summary.swept if len({point.values[key] for point, *_ in drawn}) > 1]
    sheet = make_sheet([_title(point, each, keys) for point, each, _ in drawn] or [""],
                       panel=(2.6, 2.1) if len(drawn) > 1 else (4.2, 3.2), onto=onto)
    for axes, (_, activation, drawing) in zip(sheet.panels, drawn):
        _draw_rates(axes, activation, drawing)
    if not drawn:
        sheet.frame.set_axis_off()
        say_empty(sheet.frame, "Too large to draw")
    sheet.explain(["A link’s width shows how often it is used, within its own network; a dotted "
                   "one never is", "An agent’s area shows how often it wakes",
                   chosen_note(len(drawn), len(found), "points",
                               "the first with rates of their own")])
    return sheet.figure


def _title(point: Point, activation: Activation, keys: list[str]) -> str:
    gap = "0.01%" if activation.gap < 1e-4 else f"{100 * activation.gap:.2g}%"
    facts = f"λ₂ = {point.graph['gossip_connectivity']:.3g}, within {gap} of the best"
    return "\n".join(filter(None, [setting(point, keys), facts]))


def _draw_rates(axes: Axes, activation: Activation, drawing: Drawing) -> None:
    links, agents = np.array(activation.link_rates), np.array(activation.agent_rates)
    widest = np.clip(40 / (len(links) + 1) ** 0.5, 0.8, _WIDEST)
    used = links > 0
    axes.add_collection(LineCollection(list(segments(drawing)[~used]), colors="#9aa5ad",
                                       linewidths=0.5, linestyles="dotted", zorder=0))
    axes.add_collection(LineCollection(
        list(segments(drawing)[used]), colors=COLOURS[1], zorder=1,
        linewidths=np.maximum(widest * links[used] / links.max(initial=0), 0.25)))
    area = np.clip(700 / len(agents), 2, 40)
    draw_agents(axes, drawing, np.maximum(area * agents / (agents.mean() or 1), 1))
