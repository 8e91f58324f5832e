"""Writes small results folders with known contents."""

import csv
import json

import numpy as np

from gossipsim.publish import DRAW
from gossipsim.series import curves_of
from gossipsim.style import house_style
from gossipsim.summary import read_summary
from gossipsim.tables import TableSource, read_tables

COLUMNS = "point,algorithm,replication,time,updates,messages,error,consensus,gap".split(",")
OUTCOMES = "time_to_error,updates_to_error,messages_to_error,rate,error".split(",")
STATUS = {"error": "reached", "relative_change": "reached", "time": "limit",
          "divergence": "diverged"}


def run(errors, stopped_by="time", times=None, updates=None):
    times = list(range(len(errors))) if times is None else list(times)
    updates = [5 * time for time in times] if updates is None else list(updates)
    return stopped_by, [[t, u, 2 * u, e, e, e] for t, u, e in zip(times, updates, errors)]


def decay(rate, target=1e-12, limit=100):
    """exp(-rate t) at whole times, until it meets the target or the time limit."""
    end = min(limit, -np.log(target) / rate)
    times = np.append(np.arange(np.ceil(end)), end)
    errors = np.exp(-rate * times)
    if end < limit:
        errors[-1] = target
    return run(errors, "error" if end < limit else "time", times)


def _cell(label):
    return "'" + label if str(label)[0] in "=+-@\t\r'" else label


def _write_csv(path, header, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header, *rows])


def _algorithm(label, runs):
    statuses = [STATUS[cause] for cause, _ in runs]
    return {"label": label, "type": "async-admm", "networked": not label.startswith("solver"),
            "censored": sum(cause != "error" for cause, _ in runs),
            "parameters": {"rho": 0.7, "tau": {"start": 1, "end": 2}, "debias": True},
            "runs": {each: statuses.count(each) for each in ("reached", "limit", "diverged")},
            "median": {"time": 41.25, "updates": 12345.5, "messages": 24690, "error": 9.1e-13,
                       "consensus": 2.5e-13, "gap": None}}


def _statistics(runs):
    """Every outcome is the time to the target, with the extremes for an interval."""
    times = [rows[-1][0] if cause == "error" else np.inf for cause, rows in runs]
    return [np.median(times), min(times), max(times)] * len(OUTCOMES) if runs else []


def _plot(x, y, value=None):
    kind = "heatmap" if value else "curves" if x in COLUMNS + ["seconds"] else "outcome"
    return {"kind": kind, "name": f"{y}-vs-{x}", "x": x, "y": y, "value": value}


def _point(index, values, algorithms, spacing):
    return {"point": index, "values": values, "record": {"spacing": spacing},
            "replications": max(map(len, algorithms.values())) or 1,
            "stop": {"time": 100, "error": 1e-12, "memory": 1e9, "event_cap": 1e8},
            "graph": {"agents": values.get("topology.agents", 3), "mean_degree": 4 / 3},
            "problem": {"type": "logistic", "dimension": 2, "rows": 270},
            "optimum": {"x": [0.25, -1.5], "objective": 98.2267995, "gap_bound": 1e-20,
                        "distance_bound": None, "unique": True, "certificate": "Duality gap"},
            "algorithms": [_algorithm(label, each) for label, each in algorithms.items()]}


def write_study(folder, points, plots, spacing="linear", **overrides):
    """`points` holds pairs: the swept values, and the runs by algorithm. Labels that start with
    "solver" are solvers on one machine."""
    folder.mkdir(exist_ok=True)
    swept = list(points[0][0])
    cases = [([index, *map(_cell, values.values()), _cell(label)], runs)
             for index, (values, algorithms) in enumerate(points)
             for label, runs in algorithms.items()]
    runs = [(key + [replication], cause, rows) for key, each in cases
            for replication, (cause, rows) in enumerate(each)]
    columns = ["point", *swept, *COLUMNS[1:]]
    _write_csv(folder / "curves.csv", columns, (key + row for key, _, rows in runs for row in rows))
    _write_csv(folder / "runs.csv", columns + ["status", "stopped_by"],
               (key + rows[-1] + [STATUS[cause], cause] for key, cause, rows in runs))
    _write_csv(folder / "timing.csv", COLUMNS[:4] + ["seconds"], (
        [key[0], *key[-2:], row[0], row[0] / 1000] for key, _, rows in runs for row in rows))
    _write_csv(folder / "statistics.csv", ["point", *swept, "algorithm"] + [
        name + end for name in OUTCOMES for end in ("", "_low", "_high")],
        (key + _statistics(each) for key, each in cases))
    _write_csv(folder / "quantiles.csv", ["point", *swept, "algorithm", "time"], [])
    summary = {"format": 1, "program": "gossipsim", "version": "0.1.0", "name": "study", "seed": 1,
               "swept": swept, "complete": True, "plots": [_plot(*plot) for plot in plots],
               "notes": [], "warnings": [],
               "points": [_point(index, *point, spacing) for index, point in enumerate(points)],
               "drawing": {"ids": ["1", "2", "3"], "labels": ["1", "2", "3"],
                           "positions": [[0, 0], [1, 1], [2, 0]], "edges": [[0, 1], [1, 2]]}}
    (folder / "summary.json").write_text(json.dumps(summary | overrides))
    (folder / "scenario.yaml").write_text("name: study  # <i>\nseed: 1\n")
    return folder


def write_results(folder, algorithms, plots=(("time", "error"),), **options):
    return write_study(folder, [({}, algorithms)], plots, **options)


def first_curves(folder):
    summary = read_summary(folder)
    return curves_of(summary.plots[0], read_tables(TableSource(folder), summary),
                     summary.points[0], summary)


def all_axes(folder):
    """The first figure's panels, then the frame around them if there are several."""
    summary = read_summary(folder)
    plot = summary.plots[0]
    with house_style():
        figure = DRAW[plot.kind](plot, read_tables(TableSource(folder), summary), summary)
        figure.draw_without_rendering()
    return figure.axes


def first_axes(folder):
    return all_axes(folder)[0]


def legend(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]
