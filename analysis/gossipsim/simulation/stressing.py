"""`stress`, and the findings that it returns."""

import math
import numbers
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..errors import InputError
from ..findings import read_findings
from ..markup import tag
from .arguments import Changes, Scenario, checked_count, worker_count
from .listener import Listener, Progress

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Stress:
    """What `stress` has found."""

    table: pd.DataFrame
    """stress.csv: a verdict for each algorithm and fault."""
    trials: pd.DataFrame
    """trials.csv: the runs behind each verdict."""
    cases: dict[str, str]
    """The text of each scenario that the table names."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self._files = dict(files)
        self._findings = read_findings(Path(), files)
        self.table, self.trials = self._findings.table.copy(), self._findings.trials.copy()
        self.cases = {row.case: files[row.case].decode(errors="replace")
                      for row in self._findings.rows if row.case}

    def plot(self, algorithm: str | None = None) -> "Figure":
        """The outcome against each fault's size, for that label or the first."""
        from ..margins import draw_margins
        from ..plotting import grow_page
        from ..style import house_style
        tried = {label: rows for label, rows in self._findings.by_algorithm().items()
                 if len(rows) > 1}
        label = next(iter(tried), None) if algorithm is None else algorithm
        if label not in tried:
            raise InputError("only an algorithm that holds without faults has margins; these do: "
                             + (", ".join(tried) or "none"))
        with house_style():
            figure = draw_margins(tried[label], self._findings.trials)
            grow_page(figure)
        return figure

    def save(self, folder: str | os.PathLike[str], *, plots: bool = True) -> None:
        """Writes the folder that `gossipsim stress` would have, in place of an earlier one."""
        from .engine import engine
        engine.save_stress(self._files, Path(folder))
        if plots:
            from ..findings_report import publish_findings
            publish_findings(Path(folder))

    def __repr__(self) -> str:
        return str(self.table.to_string(index=False, na_rep=""))

    def _repr_html_(self) -> str:
        from ..findings_report import findings_table, verdicts_in_words
        return tag("div", *(tag("div", verdict, findings_table(rows, with_links=False))
                            for verdict, rows in zip(verdicts_in_words(self._findings),
                                                     self._findings.by_algorithm().values())))


def stress(scenario: Scenario, out: str | os.PathLike[str] | None = None, *, trials: int = 40,
           patience: float = 1, jobs: int | None = None, set: Changes = (),
           plugins: Iterable[Any] = (), plots: bool = True, progress: Progress = None) -> Stress:
    """Finds the smallest fault that breaks each algorithm, as `gossipsim stress` does.

    out: a folder for the table, the cases, their replays and the report.
    trials: random networks for each algorithm and fault.
    patience: a factor on the work after which a run is unclear.
    The other arguments are those of `run`.
    """
    from .engine import RESOURCES, engine
    from .request import make_request
    if not (isinstance(patience, numbers.Real) and 0.01 <= patience < math.inf):
        raise InputError(f"patience must be a number of at least 0.01; got {patience!r}")
    request = make_request(scenario, set, plugins)
    with Listener(progress) as listener:
        files = engine.stress(request, listener, worker_count(jobs),
                              checked_count("trials", trials, 1, 1_000_000), float(patience),
                              RESOURCES / "web", None if out is None else Path(out))
    found = Stress(files | request.inputs)
    if out is not None:
        found.save(out, plots=plots)
    return found
