"""Reads one CSV file of a results folder."""

import io
from pathlib import Path

import pandas as pd

from .summary import ResultsError, unreadable

_COUNTS = {"point", "replication", "runs", "reached", "censored", "diverged", "events", "wakeups",
           "delivered", "lost", "in_flight"}
# From pandas 3.1 on, every number is read exactly, and the option is deprecated.
_EXACT = ({} if tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)
          else {"float_precision": "round_trip"})


def header_of(path: Path) -> list[str]:
    return list(read_csv(path, [], rows=0))


def read_csv(path: Path, texts: list[str], only: list[str] | None = None,
             exact: bool = False, content: bytes | None = None,
             rows: int | None = None) -> pd.DataFrame:
    """The columns `only`, or all. Those among `texts` are categories and the others numbers.

    `exact` gets the last bit of every number right, which is slower. With `content`, the path is
    only a name.
    """
    def source() -> Path | io.BytesIO:
        return path if content is None else io.BytesIO(content)

    try:
        columns = only or list(pd.read_csv(source(), nrows=0, encoding_errors="replace").columns)
        types = {name: "object" if name in texts else "int64" if name in _COUNTS else "float64"
                 for name in columns}
        # Only number columns have missing values: "NA" is a valid label.
        missing = {name: ["", "nan", "-nan"] for name in columns if name not in texts}
        table = pd.read_csv(source(), usecols=only, dtype=types, keep_default_na=False,
                            na_values=missing, encoding_errors="replace", nrows=rows,
                            **(_EXACT if exact else {}))
    except OSError as error:
        raise unreadable(path, error) from error
    except ValueError as error:
        raise ResultsError(f"{path}: {error}") from error
    for name in set(texts) & set(columns):
        # Not while reading, where newer pandas would make the number 7 of the label 007.
        categories = table[name].astype("category").cat
        # The writer puts an apostrophe before any text that a spreadsheet might run as a formula.
        table[name] = categories.rename_categories(lambda text: text.removeprefix("'"))
    return table
