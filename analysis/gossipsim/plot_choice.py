"""Which figure the arguments of `Results.plot` ask for. The rules are those of `plots`."""

import pandas as pd

from .errors import InputError
from .summary import Plot, Summary

_RUN_COUNTS = ["reached", "censored", "diverged"]


def choose_plot(summary: Summary, curves: pd.DataFrame, statistics: pd.DataFrame, x: str | None,
                y: str | None, value: str | None, name: str | None) -> Plot:
    if x is None and y is None and value is None:
        own = {plot.name: plot for plot in summary.plots}
        if name is not None or own:
            return own[_among("name", name or next(iter(own)), list(own))]
    if name is not None:
        raise InputError("give either name, or x and y")
    columns = [*_recorded(curves.iloc[:, curves.columns.get_loc("time"):]), "seconds"]
    if y == "states" and y not in columns and value is None:
        return Plot("states", "", _among("x", x or "time", ["time"]), y, "")
    known = _recorded(statistics)
    outcomes = [*(each for each in known if f"{each}_low" in statistics), *_RUN_COUNTS]
    names = list(statistics.columns)
    of_graphs = [each for each in known if each == "gossip_connectivity"
                 or names.index("algorithm") < names.index(each) < names.index("runs")]
    costs = [each for each in columns if summary.column(each).is_cost]
    accuracy = _accuracy(summary)
    main_outcome = summary.main_outcome

    if x is None:
        x = summary.swept[0] if summary.swept and y not in (None, *columns) else "time"
    _among("x", x, [*costs, *summary.swept, *of_graphs])
    if x in summary.swept and y in summary.swept and y is not None and x != y:
        return Plot("heatmap", "", x, y, _among("value", value or main_outcome, outcomes))
    if value is not None:
        raise InputError("only a heat map has a value; its x and y are two swept keys")
    if x in costs:
        return Plot("curves", "", x, _among("y", y or accuracy, columns), "")
    return Plot("outcome", "", x, _among("y", y or main_outcome, outcomes), "")


def _recorded(table: pd.DataFrame) -> list[str]:
    return [str(column) for column, is_there in table.notna().any().items() if is_there]


def _accuracy(summary: Summary) -> str:
    optima = [point.optimum for point in summary.points if point.optimum]
    if not optima:
        return summary.points[0].final_measure
    return "error" if all(optimum.get("unique", True) for optimum in optima) else "gap"


def _among(argument: str, given: str, allowed: list[str]) -> str:
    if given not in allowed:
        raise InputError(f"{argument} cannot be {given!r} here; these results have "
                         f"{', '.join(allowed) or 'none'}")
    return given
