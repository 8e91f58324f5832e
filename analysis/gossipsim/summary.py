"""Reads and checks summary.json."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .columns import (OTHERS, TO_TARGET, Column, Targets, columns_of, final_measure_of,
                      targets_of)

FORMAT = 3

Fields = dict[str, Any]
# What a swept key was set to: a number, or a label for anything else.
Value = float | str

_PLOT_KINDS = ("curves", "outcome", "heatmap", "tuning", "activation", "states")
_OF_NETWORKS = {"messages", "messages_to_error", "bits", "bits_to_error", "busy"}


class ResultsError(Exception):
    """The folder does not hold results that this version can read."""


@dataclass(frozen=True)
class Trial:
    values: list[float]
    status: str
    # Infinite where there is none. The error is of the first bound of the target that it
    # missed, having `met` so many before that.
    cost: float
    error: float
    met: int


@dataclass(frozen=True)
class Tuning:
    by: str
    replications: int
    # The column that decides where no trial reaches the target.
    final: str
    ranges: dict[str, tuple[float, float]]
    trials: list[Trial]
    chosen: Trial | None


@dataclass(frozen=True)
class Algorithm:
    label: str
    type: str
    networked: bool
    parameters: Fields
    runs: dict[str, int]
    censored: int
    # For each step: auto, given or tuned.
    steps: dict[str, str]
    tuning: Tuning | None
    expected_rate: float | None
    rounds_wait_for_ticks: bool
    prox_is_one_step: bool

    @property
    def finished(self) -> int:
        return sum(self.runs.values())

    @property
    def failed(self) -> int:
        """The runs that missed their target, or without one diverged."""
        return max(self.censored, self.runs["diverged"])

    def has(self, column: str) -> bool:
        """A solver on one machine sends no messages."""
        return self.networked or column not in _OF_NETWORKS

    @property
    def mostly_diverged(self) -> bool:
        return 0 < self.finished <= 2 * self.runs["diverged"]


@dataclass(frozen=True)
class Plot:
    kind: str
    name: str
    x: str
    y: str
    value: str

    def admits(self, algorithm: Algorithm) -> bool:
        return all(map(algorithm.has, (self.x, self.y, self.value)))


@dataclass(frozen=True)
class Drawing:
    labels: list[str]
    positions: list[tuple[float, float]]
    edges: list[tuple[int, int]]
    arrows: list[tuple[int, int]]
    """From and to, for each link of a directed graph."""
    presence: list[float]
    """For each edge of a changing graph, its share of the time."""
    ids: list[str]


@dataclass(frozen=True)
class Activation:
    """What `fastest` found. The rates belong to the drawing's agents and edges."""

    gap: float
    drawing: Drawing | None
    agent_rates: list[float]
    link_rates: list[float]


@dataclass(frozen=True)
class Holdings:
    """Who holds which rows, at the first point."""

    ids: list[str]
    rows: list[int]
    # Each agent's rows of each class. Empty where the labels are no classes.
    classes: list[tuple[str, list[int]]]


@dataclass(frozen=True)
class Timeline:
    attackers: list[str]
    # The times at which agents leave, join or begin to lie.
    turns: list[float]
    changes_costs: bool


@dataclass(frozen=True)
class Point:
    index: int
    values: dict[str, Value]
    replications: int
    stop: Fields
    log_spacing: bool
    graph: Fields
    problem: Fields
    optimum: Fields | None
    algorithms: list[Algorithm]
    activation: Activation | None
    # The added ones that its runs have.
    measures: list[str]
    targets: Targets
    final_measure: str
    # What a verdict goes by.
    main_outcome: str
    reference_is_wrong: bool
    target_is_met_at_start: bool
    # What an error may well be at the start.
    squared_scale: float
    # Its type, and phrases for the clocks and the network. Empty before format 3.
    topology: str
    conditions: list[str]
    timeline: Timeline

    @property
    def squared_optimum(self) -> float:
        return sum(float(entry or 0) * float(entry or 0)
                   for entry in (self.optimum or {}).get("x", []))


@dataclass(frozen=True)
class Summary:
    name: str
    version: str
    seed: int
    swept: list[str]
    complete: bool
    plots: list[Plot]
    notes: list[str]
    warnings: list[str]
    points: list[Point]
    drawing: Drawing | None
    holdings: Holdings | None
    columns: dict[str, Column]
    resample: bool
    # The file as it was read.
    fields: Fields

    @property
    def labels(self) -> list[str]:
        """Of the algorithms at any point, in order of appearance."""
        return list(dict.fromkeys(each.label for point in self.points for each in point.algorithms))

    @property
    def main_outcome(self) -> str:
        return next((point for point in self.points if point.targets), self.points[0]).main_outcome

    def may_be_estimated(self, name: str) -> bool:
        """In the samples before a run's last."""
        return (name == "train_loss" or self.column(name).is_on_test_rows) and any(
            "record.exact" in note for note in self.notes)

    def column(self, name: str) -> Column:
        """Also for an outcome, a swept key or any other name."""
        return self.columns.get(name, OTHERS.get(name, Column()))

    def values(self, key: str) -> list[Value]:
        return list(dict.fromkeys(point.values[key] for point in self.points))

    def is_numeric(self, key: str) -> bool:
        return not any(isinstance(value, str) for value in self.values(key))


def read_text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError as error:
        raise unreadable(path, error) from error


def unreadable(path: Path, error: OSError) -> ResultsError:
    return ResultsError(f"{path}: {error.strerror}; expected a folder written by `gossipsim run`")


def read_summary(folder: Path) -> Summary:
    return parse_summary(read_text(folder / "summary.json"), folder / "summary.json")


def parse_summary(text: str, path: Path) -> Summary:
    try:
        fields = json.loads(text)
        if not isinstance(fields, dict) or fields.get("program") != "gossipsim":
            raise ResultsError(f"{path}: not written by gossipsim")
        if fields["format"] > FORMAT:
            raise ResultsError(f"{path}: format {fields['format']} is newer than format {FORMAT}, "
                               "which this version reads; update gossipsim")
        return summary_of(fields)
    except json.JSONDecodeError as error:
        raise ResultsError(f"{path}:{error.lineno}: not valid JSON: {error.msg}") from error
    except KeyError as error:
        raise ResultsError(f"{path}: the key {error} is missing") from error
    except (AttributeError, TypeError, ValueError) as error:
        raise ResultsError(f"{path}: unexpected content: {error}") from error


def summary_of(fields: Fields) -> Summary:
    swept = [str(key) for key in fields["swept"]]
    if not fields["points"]:
        raise ValueError("no points")
    return Summary(
        name=str(fields["name"]),
        version=str(fields["version"]),
        seed=int(fields["seed"]),
        swept=swept,
        complete=bool(fields["complete"]),
        plots=list(dict.fromkeys(map(_plot, fields["plots"]))),
        notes=[str(note) for note in fields["notes"]],
        warnings=[str(warning) for warning in fields["warnings"]],
        points=[_point(each, swept) for each in fields["points"]],
        drawing=_drawing(fields["drawing"]) if fields["drawing"] else None,
        holdings=_holdings(fields["holdings"]) if "holdings" in fields else None,
        columns=columns_of(fields),
        resample=bool(fields.get("resample")),
        fields=fields)


def _plot(fields: Fields) -> Plot:
    kind, name = str(fields["kind"]), str(fields["name"])
    if kind not in _PLOT_KINDS or Path(name).name != name:
        raise ValueError(f"a plot of kind {kind!r} named {name!r}")
    return Plot(kind, name, str(fields["x"]), str(fields["y"]),
                str(fields["value"]) if kind == "heatmap" else "")


def _point(fields: Fields, swept: list[str]) -> Point:
    targets, final = targets_of(fields), final_measure_of(fields)
    return Point(
        index=int(fields["point"]),
        values={key: fields["values"][key] for key in swept},
        replications=int(fields["replications"]),
        stop={key: value for key, value in fields["stop"].items() if value is not None},
        log_spacing=fields["record"]["spacing"] == "log",
        graph=dict(fields["graph"] or {}),
        problem=dict(fields["problem"]),
        optimum=dict(fields["optimum"]) if fields["optimum"] else None,
        algorithms=[_algorithm(each) for each in fields["algorithms"]],
        activation=_activation(fields["activation"]) if "activation" in fields else None,
        measures=[str(name) for name in fields.get("measures", [])],
        targets=targets,
        final_measure=final,
        main_outcome=str(fields.get("main_outcome", f"time{TO_TARGET}" if targets else final)),
        reference_is_wrong=bool(fields.get("reference_is_wrong")),
        target_is_met_at_start=bool(fields.get("target_is_met_at_start")),
        squared_scale=float(fields.get("squared_scale") or 1),
        topology=str(fields.get("topology", "")),
        conditions=[str(each) for each in fields.get("conditions", [])],
        timeline=_timeline(fields.get("timeline", {})))


def _timeline(fields: Fields) -> Timeline:
    return Timeline([str(each) for each in fields.get("attackers", [])],
                    [float(time) for time in fields.get("turns", [])],
                    bool(fields.get("changes_costs")))


def _algorithm(fields: Fields) -> Algorithm:
    runs = {status: int(fields["runs"][status]) for status in ("reached", "limit", "diverged")}
    return Algorithm(str(fields["label"]), str(fields["type"]), bool(fields["networked"]),
                     dict(fields["parameters"] or {}), runs, int(fields["censored"]),
                     dict(fields.get("steps", {})),
                     _tuning(fields["tuning"]) if "tuning" in fields else None,
                     float(fields["expected_rate"]) if "expected_rate" in fields else None,
                     bool(fields.get("rounds_wait_for_ticks")),
                     bool(fields.get("prox_is_one_step")))


def _or_infinite(value: float | None) -> float:
    return math.inf if value is None else float(value)


def _tuning(fields: Fields) -> Tuning:
    ranges = {key: (float(low), float(high)) for key, (low, high) in fields["ranges"].items()}
    trials = [Trial([float(value) for value in each["values"]], str(each["status"]),
                    _or_infinite(each["cost"]), _or_infinite(each["error"]),
                    int(each.get("met", 0))) for each in fields["trials"]]
    choice = fields["choice"]
    if any(len(trial.values) != len(ranges) for trial in trials) or (
            choice is not None and choice not in range(len(trials))):
        raise ValueError("the trials do not match their keys and their choice")
    return Tuning(str(fields["by"]), int(fields["replications"]), str(fields["final"]), ranges,
                  trials, None if choice is None else trials[choice])


def _activation(fields: Fields) -> Activation:
    picture = fields.get("drawing")
    if not picture:
        return Activation(float(fields["gap"]), None, [], [])
    drawing = _drawing(picture)
    agents, links = ([float(rate) for rate in picture[key]]
                     for key in ("agent_rates", "link_rates"))
    if (len(agents), len(links)) != (len(drawing.positions), len(drawing.edges)):
        raise ValueError("the activation rates do not match their drawing")
    return Activation(float(fields["gap"]), drawing, agents, links)


def _holdings(fields: Fields) -> Holdings:
    rows, *by_class = ([int(count) for count in counts]
                       for counts in (fields["rows"], *fields["rows_by_class"]))
    if not rows or any(len(each) != len(rows) for each in (fields["ids"], *by_class)):
        raise ValueError("the holdings do not match their agents")
    return Holdings([str(each) for each in fields["ids"]], rows,
                    list(zip(map(str, fields["classes"]), by_class, strict=True)))


def _drawing(fields: Fields) -> Drawing:
    drawing = Drawing([str(label) for label in fields["labels"]],
                      [(float(x), float(y)) for x, y in fields["positions"]],
                      [(int(a), int(b)) for a, b in fields["edges"]],
                      [(int(a), int(b)) for a, b in fields.get("arrows", [])],
                      [float(share) for share in fields.get("presence", [])],
                      [str(each) for each in fields.get("ids", [])])
    agents = len(drawing.positions)
    if (not 0 < agents == len(drawing.labels)
            or any(not 0 <= end < agents for edge in drawing.edges + drawing.arrows for end in edge)
            or len(drawing.presence) not in (0, len(drawing.edges))):
        raise ValueError("the drawing's labels, positions and edges do not match")
    return drawing
