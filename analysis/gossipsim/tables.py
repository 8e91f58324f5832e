"""Reads what the figures need of the CSV files, and checks that the files belong together."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from .csv_file import header_of, read_csv
from .quantities import quantity
from .summary import ResultsError, Summary

# A point's index and an algorithm's label.
Case = tuple[int, str]
Groups = dict[Case, pd.DataFrame]

MOST_COORDINATES = 3

_CASE = ["point", "algorithm"]
_RUN = [*_CASE, "replication"]
_TEXTS = ["algorithm", "stopped_by", "agent"]
_GROWTH = 10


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
    # Each measure's median at the first sample.
    starts: dict[Case, dict[str, float]]
    # Most of its runs diverged or ended far worse than they began, though too few diverged.
    growing: set[Case]
    # Of each case's first replication, and only the first coordinates.
    trajectories: Groups
    # Where costs change, a run goes on: its costs when its target was met for good.
    at_target: Groups

    def are_identical(self, case: Case) -> bool:
        """Whether it has several runs, which all ended alike."""
        ends = self.runs[case].drop(columns="replication")
        return len(ends) > 1 and len(ends.drop_duplicates()) == 1


@dataclass(frozen=True)
class TableSource:
    """A results folder, or its tables if they are loaded already."""

    folder: Path
    frames: Mapping[str, pd.DataFrame] | None = None

    def path(self, name: str) -> Path:
        return self.folder / f"{name}.csv"

    def has(self, name: str) -> bool:
        return self.path(name).exists() if self.frames is None else name in self.frames

    def header(self, name: str) -> list[str]:
        return header_of(self.path(name)) if self.frames is None else list(self.frames[name])

    def read(self, name: str, columns: list[str]) -> pd.DataFrame:
        if self.frames is None:
            return read_csv(self.path(name), _TEXTS, columns)
        numbers = [column for column in columns if column not in (*_RUN, *_TEXTS)]
        return self.frames[name][columns].astype(dict.fromkeys(numbers, "float64"))


def read_tables(source: TableSource, summary: Summary) -> Tables:
    header = source.header("runs")
    at_the_end = [name for name in (*summary.columns, "events", "rate", "busy") if name in header]
    runs = _by_case(source.read("runs", [*_RUN, "stopped_by", *at_the_end]))
    counts = {(point.index, algorithm.label): algorithm.finished for point in summary.points
              for algorithm in point.algorithms if algorithm.finished}
    # A run that is missing from a file would bias the median unnoticed.
    if {case: len(rows) for case, rows in runs.items()} != counts:
        raise ResultsError(f"{source.path('runs')}: the runs do not match summary.json")
    expected = (_by_case(source.read("expected", [*_CASE, "time", "error"]))
                if source.has("expected") else {})
    starts = _starts(source, summary)
    return Tables(_curves(source, summary, runs), runs, expected,
                  _estimates(source, summary, runs), starts, _growing(summary, runs, starts),
                  _trajectories(source, summary), _at_target(source, summary))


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


def _trajectories(source: TableSource, summary: Summary) -> Groups:
    if not any(plot.kind == "states" for plot in summary.plots):
        return {}
    header = source.header("trajectories")
    coordinates = [name for place in range(MOST_COORDINATES) if (name := f"x{place + 1}") in header]
    paths = _by_case(source.read("trajectories", [*_RUN, "time", "agent", *coordinates]))
    return {case: rows[rows["replication"] == rows["replication"].min()]
            for case, rows in paths.items()}


def _at_target(source: TableSource, summary: Summary) -> Groups:
    points = [point for point in summary.points if point.targets and point.timeline.changes_costs]
    if not points:
        return {}
    samples = source.read("curves", [*_RUN, *summary.columns])
    firsts = []
    for point in points:
        own = samples[samples["point"] == point.index]
        is_within = np.any([np.all([(sign := summary.column(name).sign) * own[name] <= sign * value
                                    for name, value in bounds.items()], axis=0)
                            for bounds in point.targets.values()], axis=0)
        backward = own.assign(lasts=is_within)[::-1]
        runs = backward.groupby(_RUN, observed=True)
        lasting = backward[runs["lasts"].cummin() | (runs.cumcount() == 0)]
        firsts.append(lasting[::-1].drop_duplicates(_RUN))
    return _by_case(pd.concat(firsts))


def _estimates(source: TableSource, summary: Summary,
               runs: Groups) -> dict[str, dict[Case, Estimate]]:
    header = source.header("statistics")
    plotted = [plot.value or plot.y for plot in summary.plots
               if plot.kind in ("outcome", "heatmap")]
    columns = {name: [name] if quantity(name).counts_runs else [name, f"{name}_low", f"{name}_high"]
               for name in [*(each for each in header if f"{each}_low" in header), *plotted]}
    table = source.read("statistics",
                        _CASE + [column for own in columns.values() for column in own])
    cases = list(zip(table["point"].tolist(), table["algorithm"].tolist()))
    if not runs.keys() <= set(cases):
        raise ResultsError(f"{source.path('statistics')}: the rows do not match runs.csv")
    return {name: {case: Estimate(*row) for case, row in zip(cases, table[own].values.tolist())
                   if case in runs and not np.isnan(row[0])} for name, own in columns.items()}


def _starts(source: TableSource, summary: Summary) -> dict[Case, dict[str, float]]:
    header = source.header("quantiles")
    medians = {name: f"{name}_median" for name in summary.columns if f"{name}_median" in header}
    firsts = source.read("quantiles", [*_CASE, *medians.values()]).drop_duplicates(_CASE)
    return {(row["point"], row["algorithm"]): {name: row[each] for name, each in medians.items()}
            for row in firsts.to_dict("records")}


def _growing(summary: Summary, runs: Groups, starts: dict[Case, dict[str, float]]) -> set[Case]:
    """The verdict `diverged` waits for a rise of 16 decades, which a slow one may never reach."""
    growing = set()
    for point in summary.points:
        name = "error" if point.optimum else point.final_measure
        if (point.reference_is_wrong or point.timeline.changes_costs
                or summary.column(name).better == "higher"):
            continue
        # Agents may start together, or near the optimum, and must then part before they converge.
        is_distance = name in ("error", "consensus")
        scale = max(point.squared_scale, point.squared_optimum) if is_distance else 0
        for algorithm in point.algorithms:
            case = point.index, algorithm.label
            start = max(scale, starts.get(case, {}).get(name, 0))
            if case not in runs or algorithm.mostly_diverged or start <= 0:
                continue
            ends = runs[case]
            has_grown = (ends[name] > _GROWTH * start) | (ends["stopped_by"] == "divergence")
            if 2 * has_grown.sum() >= len(ends):
                growing.add(case)
    return growing
