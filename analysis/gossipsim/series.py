"""Picks one plot's columns out of the tables and aggregates them per algorithm."""

import numpy as np
import pandas as pd

from .aggregate import Curve, Run, aggregate
from .quantities import quantity
from .summary import Plot, Summary
from .tables import Tables

# By label, in the scenario's order; None for an algorithm that did not record the column.
Curves = dict[str, Curve | None]


def curves_of(plot: Plot, tables: Tables, summary: Summary) -> Curves:
    measure = quantity(plot.y)
    # Meeting stop.error says that a run is ahead only in quantities that fall with the error.
    target = summary.target_error if measure.vanishes_at_optimum else None
    curves: Curves = {}
    for label in (algorithm.label for algorithm in summary.algorithms):
        runs = _runs(plot, tables.curves[label], tables.runs[label], target)
        curves[label] = aggregate(runs, geometric=not measure.is_counter) if runs else None
    return curves


def _runs(plot: Plot, samples: pd.DataFrame, endings: pd.DataFrame,
          target: float | None) -> list[Run]:
    x, y = samples[plot.x].to_numpy(), samples[plot.y].to_numpy()
    if np.isnan(y).all():
        return []
    cuts = np.flatnonzero(np.diff(samples["replication"])) + 1
    runs = []
    for run_x, run_y, status, error in zip(np.split(x, cuts), np.split(y, cuts),
                                           endings["status"], endings["error"]):
        converged = status == "reached" and target is not None and error <= target
        runs.append(Run(run_x, run_y, converged=converged, diverged=status == "diverged"))
    return runs
