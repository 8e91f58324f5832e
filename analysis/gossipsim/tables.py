"""Reads what the figures need of the CSV files, and checks that the files belong together."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from .csv_file import read_csv
from .quantities import quantity
from .summary import ResultsError, Summary

# A point's index and an algorithm's label.
Case = tuple[int, str]
Groups = dict[Case, pd.DataFrame]

_CASE = ["point", "algorithm"]
_RUN = [*_CASE, "replication"]
_TEXTS = ["algorithm", "stopped_by"]


@dataclass(frozen=True)
class Estimate:
    """A median and its 95% interval. Infinite is censored or diverged, and NaN is unknown."""

    median: float
    low: float = np.nan
    high: float = np.nan


@dataclass(frozen=True)
class Tables:
    """A case that has no finished run is in none of these."""

    curves: Groups
    runs: Groups
    expected: Groups
    estimates: dict[str, dict[Case, Estimate]]


@dataclass(frozen=True)
class TableSource:
    """A results folder, or its tables if they are loaded already."""

    folder: Path
    frames: Mapping[str, pd.DataFrame] | None = None

    def path(self, name: str) -> Path:
        return self.folder / f"{name}.csv"

    def has(self, name: str) -> bool:
        return self.path(name).exists() if self.frames is None else name in self.frames

    def read(self, name: str, columns: list[str]) -> pd.DataFrame:
        if self.frames is None:
            return read_csv(self.path(name), _TEXTS, columns)
        numbers = [column for column in columns if column not in (*_RUN, *_TEXTS)]
        return self.frames[name][columns].astype(dict.fromkeys(numbers, "float64"))


def read_tables(source: TableSource, summary: Summary, with_curves: bool = True) -> Tables:
    runs = _by_case(source.read("runs", [*_RUN, "stopped_by"]))
    counts = {(point.index, algorithm.label): algorithm.finished for point in summary.points
              for algorithm in point.algorithms if algorithm.finished}
    # A run that is missing from a file would bias the median unnoticed.
    if {case: len(rows) for case, rows in runs.items()} != counts:
        raise ResultsError(f"{source.path('runs')}: the runs do not match summary.json")
    expected = (_by_case(source.read("expected", [*_CASE, "time", "error"]))
                if source.has("expected") else {})
    return Tables(_curves(source, summary, runs) if with_curves else {}, runs, expected,
                  _estimates(source, summary, runs))


def _by_case(table: pd.DataFrame) -> Groups:
    return {(int(point), str(label)): rows
            for (point, label), rows in table.groupby(_CASE, observed=True)}


def _curves(source: TableSource, summary: Summary, runs: Groups) -> Groups:
    plots = [plot for plot in summary.plots if plot.kind == "curves"]
    if not plots:
        return {}
    x_columns = {plot.x for plot in plots}
    plotted = x_columns | {plot.y for plot in plots}
    samples = source.read("curves", _RUN + sorted(plotted - {"seconds"} | {"time"}))
    if "seconds" in plotted:
        timing = source.read("timing", [*_RUN, "time", "seconds"])
        if not timing[[*_RUN, "time"]].equals(samples[[*_RUN, "time"]]):
            raise ResultsError(f"{source.path('timing')}: the rows do not match curves.csv")
        samples["seconds"] = timing["seconds"]
    for column in sorted(x_columns):
        if not np.isfinite(samples[column]).all():
            raise ResultsError(f"{source.folder}: a sample has no finite value for {column}")
    curves = _by_case(samples)
    if curves.keys() != runs.keys() or not all(
            np.array_equal(rows["replication"][rows["replication"].diff() != 0],
                           runs[case]["replication"]) for case, rows in curves.items()):
        raise ResultsError(f"{source.path('curves')}: the runs do not match runs.csv")
    return curves


def _estimates(source: TableSource, summary: Summary,
               runs: Groups) -> dict[str, dict[Case, Estimate]]:
    columns = {name: [name] if quantity(name).counts_runs else [name, f"{name}_low", f"{name}_high"]
               for name in summary.outcomes}
    if not columns:
        return {}
    table = source.read("statistics",
                        _CASE + [column for own in columns.values() for column in own])
    cases = list(zip(table["point"].tolist(), table["algorithm"].tolist()))
    if not runs.keys() <= set(cases):
        raise ResultsError(f"{source.path('statistics')}: the rows do not match runs.csv")
    return {name: {case: Estimate(*row) for case, row in zip(cases, table[own].values.tolist())
                   if case in runs and not np.isnan(row[0])} for name, own in columns.items()}
