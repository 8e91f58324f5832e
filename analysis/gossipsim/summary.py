"""Reads and checks summary.json."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

FORMAT = 1

Fields = dict[str, Any]


class ResultsError(Exception):
    """The folder does not hold results that this version can read."""


@dataclass(frozen=True)
class Plot:
    x: str
    y: str


@dataclass(frozen=True)
class Algorithm:
    label: str
    type: str
    parameters: Fields
    runs: dict[str, int]
    median: Fields


@dataclass(frozen=True)
class Drawing:
    labels: list[str]
    positions: list[tuple[float, float]]
    edges: list[tuple[int, int]]


@dataclass(frozen=True)
class Summary:
    name: str
    version: str
    seed: int
    replications: int
    stop: Fields
    target_error: float | None
    log_spacing: bool
    plots: list[Plot]
    notes: list[str]
    warnings: list[str]
    graph: Fields
    problem: Fields
    optimum: Fields | None
    algorithms: list[Algorithm]
    drawing: Drawing | None


def read_text(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except OSError as error:
        raise unreadable(path, error) from error


def unreadable(path: Path, error: OSError) -> ResultsError:
    return ResultsError(f"{path}: {error.strerror}; expected a folder written by `gossipsim run`")


def read_summary(folder: Path) -> Summary:
    path = folder / "summary.json"
    try:
        fields = json.loads(read_text(path))
        if not isinstance(fields, dict) or fields.get("program") != "gossipsim":
            raise ResultsError(f"{path}: not written by gossipsim")
        if fields["format"] > FORMAT:
            raise ResultsError(f"{path}: format {fields['format']} is newer than format {FORMAT}, "
                               "which this version reads; update gossipsim")
        return _summary(fields)
    except json.JSONDecodeError as error:
        raise ResultsError(f"{path}:{error.lineno}: not valid JSON: {error.msg}") from error
    except KeyError as error:
        raise ResultsError(f"{path}: the key {error} is missing") from error
    except (AttributeError, TypeError, ValueError) as error:
        raise ResultsError(f"{path}: unexpected content: {error}") from error


def _summary(fields: Fields) -> Summary:
    if len(fields["points"]) != 1:
        raise ValueError(f"{len(fields['points'])} points where this version draws exactly one")
    point = fields["points"][0]
    target = fields["stop"].get("error")
    return Summary(
        name=str(fields["name"]),
        version=str(fields["version"]),
        seed=int(fields["seed"]),
        replications=int(fields["replications"]),
        stop=fields["stop"],
        target_error=None if target is None else float(target),
        log_spacing=fields["record"]["spacing"] == "log",
        plots=list(dict.fromkeys(Plot(str(each["x"]), str(each["y"])) for each in fields["plots"])),
        notes=[str(note) for note in fields["notes"]],
        warnings=[str(warning) for warning in fields["warnings"]],
        graph=dict(point["graph"] or {}),
        problem=dict(point["problem"]),
        optimum=dict(point["optimum"]) if point["optimum"] else None,
        algorithms=[_algorithm(each) for each in point["algorithms"]],
        drawing=_drawing(fields["drawing"]) if fields["drawing"] else None)


def _algorithm(fields: Fields) -> Algorithm:
    runs = {status: int(fields["runs"][status]) for status in ("reached", "limit", "diverged")}
    return Algorithm(str(fields["label"]), str(fields["type"]), dict(fields["parameters"] or {}),
                     runs, dict(fields["median"]))


def _drawing(fields: Fields) -> Drawing:
    drawing = Drawing([str(label) for label in fields["labels"]],
                      [(float(x), float(y)) for x, y in fields["positions"]],
                      [(int(a), int(b)) for a, b in fields["edges"]])
    agents = len(drawing.positions)
    if not 0 < agents == len(drawing.labels) or any(
            not 0 <= end < agents for edge in drawing.edges for end in edge):
        raise ValueError("the drawing's labels, positions and edges do not match")
    return drawing
