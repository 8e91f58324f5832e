"""Picks one plot's columns out of the tables and aggregates them per algorithm."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .aggregate import Curve, Run, aggregate, aggregate_rising
from .summary import Plot, Point, Summary
from .tables import Tables

# By label, for the algorithms that have runs; None for one that did not record the column.
Curves = dict[str, Curve | None]


def curves_of(plot: Plot, tables: Tables, point: Point, summary: Summary) -> Curves:
    column = summary.column(plot.y)
    endings = _endings_that_lead(plot.y, point, summary)
    curves: Curves = {}
    for algorithm in filter(plot.admits, point.algorithms):
        case = point.index, algorithm.label
        if case not in tables.curves:
            continue
        runs = _runs(plot, tables.curves[case], tables.runs[case], endings)
        curve = (None if not runs else aggregate_rising(runs) if column.better == "higher"
                 else aggregate(runs, geometric=not column.is_cost))
        if curve and (plot.x, plot.y) == ("time", "error") and case in tables.expected:
            exact = tables.expected[case]
            exact = exact[exact["time"] <= curve.x[-1]]
            curve = replace(curve, expected=Run(exact["time"].values, exact["error"].values))
        curves[algorithm.label] = curve
    return curves


def _endings_that_lead(measure: str, point: Point, summary: Summary) -> list[str]:
    """Meeting a target says that a run is ahead only in its own measures, and in those that fall
    with them."""
    def falls(name: str) -> bool:
        return summary.column(name).vanishes

    return [key for key, bounds in point.targets.items() if measure in bounds
            or (falls(measure) and any(falls(name) for name in bounds if name != "consensus"))]


def _runs(plot: Plot, samples: pd.DataFrame, endings: pd.DataFrame,
          leading: list[str]) -> list[Run]:
    x, y = samples[plot.x].to_numpy(), samples[plot.y].to_numpy()
    if np.isnan(y).all():
        return []
    cuts = np.flatnonzero(np.diff(samples["replication"])) + 1
    return [Run(run_x, run_y, converged=cause in leading, diverged=cause == "divergence")
            for run_x, run_y, cause in zip(np.split(x, cuts), np.split(y, cuts),
                                           endings["stopped_by"])]
