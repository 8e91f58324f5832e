"""Writes small results folders with known contents."""

import csv
import json

import numpy as np

from gossipsim.convergence import draw_convergence
from gossipsim.series import curves_of
from gossipsim.style import house_style
from gossipsim.summary import read_summary
from gossipsim.tables import read_tables

COLUMNS = "point,algorithm,replication,time,updates,messages,error,consensus,gap".split(",")


def run(errors, status="limit", times=None, updates=None):
    times = list(range(len(errors))) if times is None else list(times)
    updates = [5 * time for time in times] if updates is None else list(updates)
    return status, [[t, u, 2 * u, e, e, e] for t, u, e in zip(times, updates, errors)]


def decay(rate, target=1e-12, limit=100):
    """exp(-rate t) at whole times, until it meets the target or the time limit."""
    end = min(limit, -np.log(target) / rate)
    times = np.append(np.arange(np.ceil(end)), end)
    errors = np.exp(-rate * times)
    if end < limit:
        errors[-1] = target
    return run(errors, "reached" if end < limit else "limit", times)


def _cell(label):
    return "'" + label if label[0] in "=+-@\t\r'" else label


def _write_csv(path, header, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header, *rows])


def _algorithm(label, runs):
    statuses = [status for status, _ in runs]
    return {"label": label, "type": "async-admm",
            "parameters": {"rho": 0.7, "tau": {"start": 1, "end": 2}, "debias": True},
            "runs": {each: statuses.count(each) for each in ("reached", "limit", "diverged")},
            "median": {"time": 41.25, "updates": 12345.5, "messages": 24690, "error": 9.1e-13,
                       "consensus": 2.5e-13, "gap": None}}


def write_results(folder, algorithms, plots=(("time", "error"),), **overrides):
    folder.mkdir(exist_ok=True)
    runs = [([0, _cell(label), replication], status, rows) for label, each in algorithms.items()
            for replication, (status, rows) in enumerate(each)]
    _write_csv(folder / "curves.csv", COLUMNS, (key + row for key, _, rows in runs for row in rows))
    _write_csv(folder / "runs.csv", COLUMNS + ["status"],
               (key + rows[-1] + [status] for key, status, rows in runs))
    _write_csv(folder / "timing.csv", COLUMNS[:4] + ["seconds"],
               (key + [row[0], row[0] / 1000] for key, _, rows in runs for row in rows))
    point = {"point": 0, "graph": {"agents": 3, "edges": 2, "mean_degree": 4 / 3},
             "problem": {"type": "logistic", "dimension": 2, "rows": 270},
             "optimum": {"x": [0.25, -1.5], "objective": 98.2267995, "gap_bound": 1e-20,
                         "distance_bound": None, "unique": True, "certificate": "Duality gap"},
             "algorithms": [_algorithm(label, each) for label, each in algorithms.items()]}
    summary = {"format": 1, "program": "gossipsim", "version": "0.1.0", "name": "study", "seed": 1,
               "replications": max(map(len, algorithms.values())),
               "stop": {"time": 100, "error": 1e-12}, "record": {"by": "time", "spacing": "linear"},
               "plots": [{"x": x, "y": y} for x, y in plots], "notes": [], "warnings": [],
               "points": [point],
               "drawing": {"ids": ["1", "2", "3"], "labels": ["1", "2", "3"],
                           "positions": [[0, 0], [1, 1], [2, 0]], "edges": [[0, 1], [1, 2]]}}
    (folder / "summary.json").write_text(json.dumps(summary | overrides))
    (folder / "scenario.yaml").write_text("name: study  # <i>\nseed: 1\n")
    return folder


def first_curves(folder):
    summary = read_summary(folder)
    return curves_of(summary.plots[0], read_tables(folder, summary), summary)


def first_axes(folder):
    summary = read_summary(folder)
    with house_style():
        figure = draw_convergence(summary.plots[0], first_curves(folder), summary.log_spacing)
        figure.draw_without_rendering()
    return figure.axes[0]
