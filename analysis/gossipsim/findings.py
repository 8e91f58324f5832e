"""Reads what `gossipsim stress` has found, from a folder or from memory."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from .csv_file import read_csv
from .summary import ResultsError, read_text

INDEX = "stress.json"
_FORMAT = 1
_TEXTS = ["algorithm", "fault", "verdict", "case", "network"]


@dataclass(frozen=True)
class Finding:
    algorithm: str
    fault: str
    verdict: str
    margin: float | None
    trials: int
    # What the margin and the trials' sizes measure.
    size: str
    story: str
    traceback: str
    # These name files. Without a failure, the first two are empty.
    case: str
    replay: str
    figure: str


@dataclass(frozen=True)
class Findings:
    name: str
    version: str
    notes: list[str]
    warnings: list[str]
    rows: list[Finding]
    table: pd.DataFrame
    trials: pd.DataFrame

    def by_algorithm(self) -> dict[str, list[Finding]]:
        labels = dict.fromkeys(row.algorithm for row in self.rows)
        return {label: [row for row in self.rows if row.algorithm == label] for label in labels}


def read_findings(folder: Path, files: Mapping[str, bytes] | None = None) -> Findings:
    """With `files`, the folder is only a name."""
    def table(name: str) -> pd.DataFrame:
        rows = read_csv(folder / name, _TEXTS, exact=True, content=files[name] if files else None)
        types = {"trials": "int64", "agents": "int64", "falling": "bool",
                 **dict.fromkeys(_TEXTS, "object")}
        return rows.astype({column: types[column] for column in rows if column in types})

    try:
        index = json.loads(files[INDEX] if files else read_text(folder / INDEX))
        if index["format"] > _FORMAT:
            raise ResultsError(f"{folder / INDEX}: format {index['format']} is newer than format "
                               f"{_FORMAT}, which this version reads; update gossipsim")
        verdicts, trials = table("stress.csv"), table("trials.csv")
        rows = [_finding(*pair)
                for pair in zip(index["findings"], verdicts.to_dict("records"), strict=True)]
        if len(trials) != (count := sum(row.trials for row in rows)):
            raise ValueError(f"trials.csv has {len(trials)} rows for {count} trials")
        return Findings(str(index["name"]), str(index["version"]), list(map(str, index["notes"])),
                        list(map(str, index["warnings"])), rows, verdicts,
                        trials[["algorithm", "fault", "network", "agents", "size", "verdict",
                                "falling", "time", "error", "lost"]])
    except ResultsError:
        raise
    except (KeyError, TypeError, ValueError) as error:
        raise ResultsError(f"{folder}: {INDEX} and its tables are not as `gossipsim stress` wrote "
                           f"them: {type(error).__name__}: {error}") from error


def _finding(entry: Mapping[str, str], row: Mapping[str, str]) -> Finding:
    if (entry["algorithm"], entry["fault"]) != (row["algorithm"], row["fault"]):
        raise ValueError(f"the row of {row['algorithm']} under {row['fault']} is out of place")
    names = [entry[key] for key in ("case", "replay", "figure")]
    if any(Path(name).name != name or ":" in name for name in names):
        raise ValueError(f"one of {names} is no plain file name")
    margin = None if pd.isna(row["margin"]) else float(row["margin"])
    return Finding(row["algorithm"], row["fault"], row["verdict"], margin, int(row["trials"]),
                   entry["size"], entry["story"], entry["traceback"], *names)
