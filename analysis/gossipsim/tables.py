"""Reads the CSV files of a results folder and checks that they belong together."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from .summary import ResultsError, Summary, unreadable

RUN_KEY = ["algorithm", "replication"]


@dataclass(frozen=True)
class Tables:
    """Samples and run endings, by algorithm label and sorted by replication."""

    curves: dict[str, pd.DataFrame]
    runs: dict[str, pd.DataFrame]


def read_tables(folder: Path, summary: Summary) -> Tables:
    x_columns = {plot.x for plot in summary.plots}
    plotted = x_columns | {plot.y for plot in summary.plots}
    curves = _read(folder / "curves.csv", sorted(plotted - {"seconds"} | {"time"}), [])
    if "seconds" in plotted:
        timing = _read(folder / "timing.csv", ["time", "seconds"], [])
        if not timing[RUN_KEY + ["time"]].equals(curves[RUN_KEY + ["time"]]):
            raise ResultsError(f"{folder / 'timing.csv'}: the rows do not match curves.csv")
        curves["seconds"] = timing["seconds"]
    for column in sorted(x_columns):
        if not np.isfinite(curves[column]).all():
            raise ResultsError(f"{folder}: a sample has no finite value for {column}")
    runs = _read(folder / "runs.csv", ["error"], ["status"])
    tables = Tables(_by_algorithm(curves), _by_algorithm(runs))
    _check_runs(folder, tables, summary)
    return tables


def _read(path: Path, numbers: list[str], texts: list[str]) -> pd.DataFrame:
    types = {"algorithm": "category", "replication": "int64",
             **dict.fromkeys(numbers, "float64"), **dict.fromkeys(texts, "category")}
    try:
        # Only number columns have missing values: "NA" is a valid label.
        return pd.read_csv(path, usecols=list(types), dtype=types, keep_default_na=False,
                           na_values={column: ["", "nan", "-nan"] for column in numbers},
                           encoding_errors="replace")
    except OSError as error:
        raise unreadable(path, error) from error
    except ValueError as error:
        raise ResultsError(f"{path}: {error}") from error


def _by_algorithm(table: pd.DataFrame) -> dict[str, pd.DataFrame]:
    # The writer puts an apostrophe before any text that a spreadsheet might run as a formula.
    return {str(label).removeprefix("'"): rows.sort_values("replication", kind="stable")
            for label, rows in table.groupby("algorithm", observed=True)}


def _check_runs(folder: Path, tables: Tables, summary: Summary) -> None:
    """A run that is missing from either file would bias the median unnoticed."""
    expected = {algorithm.label: sum(algorithm.runs.values()) for algorithm in summary.algorithms}
    if {label: len(rows) for label, rows in tables.runs.items()} != expected:
        raise ResultsError(f"{folder / 'runs.csv'}: the runs do not match summary.json")
    if tables.curves.keys() != expected.keys() or not all(
            np.array_equal(rows["replication"].unique(), tables.runs[label]["replication"])
            for label, rows in tables.curves.items()):
        raise ResultsError(f"{folder / 'curves.csv'}: the runs do not match runs.csv")
