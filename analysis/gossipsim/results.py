"""Loads a whole results folder for analysis."""

import os
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from .csv_file import read_csv
from .summary import Fields, read_summary

_TEXTS = {"tuning": ["by"], "activation": ["neighbor"]}
_WHOLE = {"curves": ["updates", "messages"], "runs": ["updates", "messages"],
          "tuning": ["trial", "chosen"]}


@dataclass(frozen=True, eq=False)
class Results:
    """summary.json, and a table per CSV file; None for a file that was not asked for."""

    summary: Fields
    curves: pd.DataFrame
    runs: pd.DataFrame
    statistics: pd.DataFrame
    quantiles: pd.DataFrame
    timing: pd.DataFrame
    states: pd.DataFrame | None
    expected: pd.DataFrame | None
    events: pd.DataFrame | None
    tuning: pd.DataFrame | None = None
    activation: pd.DataFrame | None = None


def load(folder: str | os.PathLike[str]) -> Results:
    """Raises ResultsError if the folder holds no results that this version can read."""
    summary = read_summary(Path(folder))
    texts = ["algorithm", "status", "stopped_by", "agent", "peer", "event",
             *(key for key in summary.swept if not summary.is_numeric(key))]
    # Up to 2**53, a whole number has come through a float unharmed.
    counts = [key for key in summary.swept
              if all(isinstance(value, int) and abs(value) <= 2**53
                     for value in summary.values(key))]

    def table(name: str) -> pd.DataFrame:
        own_texts = texts + _TEXTS.get(name, [])
        rows = read_csv(Path(folder, f"{name}.csv"), own_texts, exact=True)
        whole = counts + _WHOLE.get(name, [])
        types = dict.fromkeys(own_texts, "object") | dict.fromkeys(whole, "int64")
        return rows.astype({column: types[column] for column in rows if column in types})

    def optional(name: str) -> pd.DataFrame | None:
        return table(name) if Path(folder, f"{name}.csv").exists() else None

    return Results(summary.fields, table("curves"), table("runs"), table("statistics"),
                   table("quantiles"), table("timing"), optional("states"), optional("expected"),
                   optional("events"), optional("tuning"), optional("activation"))
