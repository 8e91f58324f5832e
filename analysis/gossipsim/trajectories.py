"""The figure of each agent's x over time, with a panel per algorithm and coordinate."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .aggregate import Floats
from .lettering import set_literal
from .scales import padded
from .sheet import chosen_note, evenly, make_sheet, say_empty
from .style import COLOURS
from .summary import Plot, Point, Summary
from .tables import MOST_COORDINATES, Tables
from .wording import axis_title, setting

_MOST_ALGORITHMS = 6
_MOST_AGENTS = 40
_OPTIMUM_STYLE = {"color": "black", "linewidth": 0.9, "dashes": (4, 2)}
# A run that blows up is followed this far past all else, in spans of that.
_HEADROOM = 3


def draw_states(plot: Plot, tables: Tables, summary: Summary, onto: Axes | None = None) -> Figure:
    recorded = {index for index, _ in tables.trajectories}
    point = next((each for each in summary.points if each.index in recorded), summary.points[0])
    labels = [each.label for each in point.algorithms][:_MOST_ALGORITHMS]
    dimension = int(point.problem["dimension"])
    shown = min(dimension, 1 if onto else MOST_COORDINATES)
    sheet = make_sheet(labels + [""] * (len(labels) * (shown - 1)), len(labels), onto=onto,
                       panel=(4.8 / len(labels) ** 0.75, 1.5) if shown > 1 else None)
    runs = [tables.trajectories.get((point.index, label)) for label in labels]
    present = [rows for rows in runs if rows is not None]
    ids = list(dict.fromkeys(agent for rows in present if rows["agent"].nunique() > 1
                             for agent in rows["agent"].unique()))
    drawn = evenly(ids, _MOST_AGENTS)
    end = max((float(rows["time"].max()) for rows in present), default=0) or 1
    last_turn = max((time for time in point.timeline.turns if time <= end), default=0)
    for coordinate in range(shown):
        column, best = f"x{coordinate + 1}", _optimum_of(point, coordinate)
        panels = sheet.panels[coordinate * len(labels):][:len(labels)]
        for axes, rows in zip(panels, runs):
            _draw_paths(axes, rows, column, drawn, point.timeline.attackers)
            if best is not None:
                axes.axhline(best, xmin=last_turn / end, **_OPTIMUM_STYLE)
            axes.set(xlim=(0, end), ylim=_limits(present, column, best))
        if shown > 1:
            set_literal(panels[0].yaxis.label, column)
    sheet.name_axes(axis_title("time", summary, plot), "" if shown > 1 else "x1")
    sheet.explain([setting(point, summary.swept), "A line for each agent, in one replication",
                   "Dotted: an attacker's own x, which is not what it sends"
                   * bool(point.timeline.attackers),
                   chosen_note(len(drawn), len(ids), "agents"),
                   chosen_note(shown, dimension, "coordinates", "the first"),
                   chosen_note(len(labels), len(point.algorithms), "algorithms", "the first")])
    named = enumerate(drawn) if len(drawn) <= len(COLOURS) - 1 else ()
    sheet.add_legend([*((Line2D([], [], color=_colour(place)), f"agent {agent}")
                        for place, agent in named),
                      *([(Line2D([], [], **_OPTIMUM_STYLE), "last " * (last_turn > 0) + "optimum")]
                        if _optimum_of(point, 0) is not None else [])])
    return sheet.figure


def _colour(place: int) -> str:
    """Black is the optimum's."""
    return COLOURS[place % (len(COLOURS) - 1)]


def _optimum_of(point: Point, coordinate: int) -> float | None:
    if not point.optimum or point.timeline.changes_costs:
        return None
    return float(point.optimum["x"][coordinate] or 0)


def _draw_paths(axes: Axes, rows: pd.DataFrame | None, column: str, agents: list[str],
                attackers: list[str]) -> None:
    if rows is None:
        say_empty(axes, "No runs")
        return
    paths = {str(agent): own for agent, own in rows.groupby("agent", observed=True)}
    for place, agent in enumerate(agents if len(paths) > 1 else paths):
        axes.plot(paths[agent]["time"], paths[agent][column].clip(-1e150, 1e150),
                  color=_colour(place), linewidth=1 if len(agents) <= 12 else 0.6,
                  linestyle=":" if agent in attackers else "-")


def _limits(runs: list[pd.DataFrame], column: str, best: float | None) -> tuple[float, float]:
    """Shared by a row of panels, which one that diverges must not flatten."""
    ranges = [_finite(rows[column]) for rows in runs]
    anchors = _finite([*(value for rows in runs for value in rows[column][rows["time"] == 0]),
                       np.nan if best is None else best])
    calmest = min((each for each in ranges if len(each)), key=np.ptp, default=anchors)
    calm, everything = np.concatenate([anchors, calmest]), np.concatenate([anchors, *ranges])
    if not len(calm):
        return -1, 1
    room = _HEADROOM * float(np.ptp(calm)) or np.inf
    low, high = max(everything.min(), calm.min() - room), min(everything.max(), calm.max() + room)
    return padded(low, high, 0.05)


def _finite(values: object) -> Floats:
    numbers: Floats = np.asarray(values, dtype=float)
    kept: Floats = numbers[np.abs(numbers) < 1e150]
    return kept
