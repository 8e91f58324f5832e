"""Picks one plot's columns out of the tables and aggregates them per algorithm."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .aggregate import Curve, Run, aggregate
from .quantities import TARGETS, quantity
from .summary import Plot, Point
from .tables import Tables

# By label, for the algorithms that have runs; None for one that did not record the column.
Curves = dict[str, Curve | None]


def curves_of(plot: Plot, tables: Tables, point: Point) -> Curves:
    curves: Curves = {}
    for algorithm in filter(plot.admits, point.algorithms):
        case = point.index, algorithm.label
        if case not in tables.curves:
            continue
        runs = _runs(plot, tables.curves[case], tables.runs[case])
        curve = aggregate(runs, geometric=not quantity(plot.y).is_counter) if runs else None
        if curve and (plot.x, plot.y) == ("time", "error") and case in tables.expected:
            exact = tables.expected[case]
            exact = exact[exact["time"] <= curve.x[-1]]
            curve = replace(curve, expected=Run(exact["time"].values, exact["error"].values))
        curves[algorithm.label] = curve
    return curves


def _runs(plot: Plot, samples: pd.DataFrame, endings: pd.DataFrame) -> list[Run]:
    x, y = samples[plot.x].to_numpy(), samples[plot.y].to_numpy()
    if np.isnan(y).all():
        return []
    cuts = np.flatnonzero(np.diff(samples["replication"])) + 1
    # Meeting a target says that a run is ahead only in quantities that fall with the error.
    falls = quantity(plot.y).vanishes_at_optimum
    return [Run(run_x, run_y, converged=falls and cause in TARGETS,
                diverged=cause == "divergence")
            for run_x, run_y, cause in zip(np.split(x, cuts), np.split(y, cuts),
                                           endings["stopped_by"])]
