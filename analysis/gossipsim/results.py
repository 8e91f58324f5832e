"""A study's results as tables, from a folder or from memory."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

import pandas as pd

from .caveats import caveats_of
from .comparison import comparison_table
from .csv_file import read_csv
from .errors import InputError
from .latex import outcomes_in_latex
from .markup import tag
from .study_table import verdict_table
from .summary import Fields, ResultsError, Summary, parse_summary, read_summary, summary_of
from .tables import Tables, TableSource, read_tables
from .verdict import verdict_of
from .verdict_text import verdict_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ALWAYS = ("curves", "runs", "statistics", "quantiles", "timing")
_OPTIONAL = ("states", "expected", "events", "tuning", "activation", "trajectories")
_TEXTS = {"tuning": ["by"], "activation": ["neighbor"]}
_WHOLE = {"curves": ["updates", "messages"], "runs": ["updates", "messages"],
          "tuning": ["trial", "chosen"]}
_NOTEBOOK_ROWS = 30


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """summary.json, and a table per CSV file; None for a file that was not asked for."""

    summary: Fields
    curves: pd.DataFrame
    """A row for each sample of each run."""
    runs: pd.DataFrame
    """A row for each run, at its end."""
    statistics: pd.DataFrame
    """The outcomes over the replications, for each point and algorithm."""
    quantiles: pd.DataFrame
    """Each measure's spread over the replications, along the curves."""
    timing: pd.DataFrame
    """Wall-clock seconds at each row of `curves`."""
    states: pd.DataFrame | None
    """With `record.states`: each agent's x."""
    expected: pd.DataFrame | None
    """With `record.expected`: the exact expected error."""
    events: pd.DataFrame | None
    """With `trace`: every event."""
    tuning: pd.DataFrame | None = None
    """With `tune`: every trial."""
    activation: pd.DataFrame | None = None
    """With `fastest`: each rate and probability."""
    trajectories: pd.DataFrame | None = None
    """With `record.states: all`: each agent's x at every sample."""
    # The folder that they were read from, or the files that one would have.
    _origin: Path | Mapping[str, bytes] | None = field(default=None, kw_only=True)

    def plot(self, x: str | None = None, y: str | None = None, value: str | None = None, *,
             ax: "Axes | None" = None, point: int | None = None,
             algorithms: str | Iterable[str] | None = None, name: str | None = None) -> "Figure":
        """Draws any figure that a scenario's `plots` can ask for; by default the study's first.

        x, y: a cost and a column of `curves`; or a swept key or graph statistic, and an outcome.
            With `record.states: all`, y="states" draws the agents' paths.
        value: the colour of a heat map, whose x and y are swept keys.
        ax: the axes to draw in, for a figure of one panel.
        point, algorithms: only this point of a sweep; only those with these labels.
        name: in place of x and y, one of the study's own figures, such as "tuning".
        """
        from .plot_choice import choose_plot
        from .plotting import draw_alone
        summary = summary_of(self.summary)
        plot = choose_plot(summary, self.curves, self.statistics, x, y, value, name)
        if plot.kind == "states" and self.trajectories is None:
            raise InputError('the states were not recorded; add "record": {"states": "all"}')
        labels = [algorithms] if isinstance(algorithms, str) else algorithms
        return draw_alone(plot, summary, self._source(), ax, point,
                          None if labels is None else list(labels))

    def compare(self, by: str | None = None, against: str | None = None) -> pd.DataFrame:
        """Tests each algorithm against another, on the replications that the two share.

        by: an outcome of `statistics`; by default the study's main one.
        against: a label; by default each point's leader.
        """
        return comparison_table(*self._outcomes(), by, against)

    def to_latex(self) -> str:
        """The outcomes with their intervals as a booktabs table, as in outcome.tex."""
        return outcomes_in_latex(*self._outcomes())

    def save(self, folder: str | os.PathLike[str], *, plots: bool = True) -> None:
        """Writes the results folder that `gossipsim run` would have, with the inputs from memory.

        Earlier results there are replaced. A folder that gossipsim did not write is refused.
        """
        from .simulation.engine import engine
        engine.save_results(self._files(), Path(folder))
        if plots:
            draw_folder(Path(folder))

    def __repr__(self) -> str:
        summary = summary_of(self.summary)
        points = f" at {len(summary.points)} points" if summary.swept else ""
        return (f"<Results of {summary.name!r}: {len(self.runs)} runs of "
                f"{', '.join(summary.labels)}{points}>")

    def _repr_html_(self) -> str:
        summary, tables = self._outcomes()
        verdicts = [verdict_of(summary, tables, point) for point in summary.points]
        style = tag("style", ".gossipsim-results small { display: block; opacity: 0.7 } "
                    ".gossipsim-results .scroll { overflow-x: auto }")
        return tag("div", style, tag("p", tag("b", summary.name)),
                   tag("p", " ".join(verdict_text(summary, verdicts))),
                   *(tag("p", text) for text in caveats_of(summary, tables, verdicts)),
                   verdict_table(summary, tables, verdicts, _NOTEBOOK_ROWS),
                   css="gossipsim-results")

    def _outcomes(self) -> tuple[Summary, Tables]:
        summary = replace(summary_of(self.summary), plots=[])
        return summary, read_tables(self._source(), summary)

    def _source(self) -> TableSource:
        frames = {name: getattr(self, name) for name in (*_ALWAYS, *_OPTIONAL)}
        present = {name: rows for name, rows in frames.items() if rows is not None}
        return TableSource(Path(), present)

    def _files(self) -> dict[str, bytes]:
        origin = self._origin
        if origin is None:
            raise ResultsError("only what `run` or `load` has returned can be saved")
        if not isinstance(origin, Path):
            return dict(origin)
        if read_summary(origin).fields != self.summary:
            raise ResultsError(f"{origin}: it holds other results now, so these cannot be copied")
        paths = [origin / "summary.json", origin / "scenario.yaml", *origin.glob("inputs/*.*"),
                 *(origin / f"{name}.csv" for name in (*_ALWAYS, *_OPTIONAL))]
        return {str(PurePosixPath(path.relative_to(origin))): path.read_bytes()
                for path in paths if path.is_file()}


def load(folder: str | os.PathLike[str]) -> Results:
    """Reads a results folder. Raises ResultsError if it holds none that this version can read."""
    return _read(Path(folder), None)


def results_of(files: Mapping[str, bytes]) -> Results:
    return _read(Path(), files)


def draw_folder(folder: Path) -> None:
    from .publish import publish
    publish(folder, read_summary(folder))


def _read(folder: Path, files: Mapping[str, bytes] | None) -> Results:
    summary = (read_summary(folder) if files is None
               else parse_summary(files["summary.json"].decode(), Path("summary.json")))
    texts = ["algorithm", "status", "stopped_by", "agent", "peer", "event",
             *(key for key in summary.swept if not summary.is_numeric(key))]
    # Up to 2**53, a whole number has come through a float unharmed.
    counts = [key for key in summary.swept
              if all(isinstance(value, int) and abs(value) <= 2**53
                     for value in summary.values(key))]

    def table(name: str) -> pd.DataFrame:
        own_texts = texts + _TEXTS.get(name, [])
        rows = read_csv(folder / f"{name}.csv", own_texts, exact=True,
                        content=None if files is None else files[f"{name}.csv"])
        whole = counts + _WHOLE.get(name, [])
        types = dict.fromkeys(own_texts, "object") | dict.fromkeys(whole, "int64")
        for column in types.keys() & set(rows):
            rows[column] = rows[column].astype(types[column])
        return rows

    def optional(name: str) -> pd.DataFrame | None:
        exists = (folder / f"{name}.csv").exists() if files is None else f"{name}.csv" in files
        return table(name) if exists else None

    return Results(summary.fields, *map(table, _ALWAYS), *map(optional, _OPTIONAL),
                   _origin=folder.absolute() if files is None else files)
