"""Do Wen et al.'s dynamic steps beat constant ones, when both are tuned?

A schedule for both steps has six numbers, too many for `tune`'s search along one key at a time. So
differential evolution searches each family, with the same budget, from the constants that `tune`
finds. The winners are then compared on runs that the search has not seen.
"""

import json
import math
import statistics
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

from paper_studies import SHIPPED, Lab, Study, print_table, steps_of
from scenarios import Fields, runs, tables

Array = NDArray[np.float64]

PROBLEMS: dict[str, Fields] = {
    "lasso": {"type": "least-squares", "l1": 1, "data": {"type": "sparse-signal", "features": 256}},
    "logistic": {"type": "logistic", "l1": 1, "l2": 0.1,
                 "data": {"path": str(SHIPPED / "data/heart_scale")}}}
METHODS: list[Fields] = [{"type": "minibatch-admmds+", "batches": 4},
                         {"type": "smpdsds", "batches": 4},
                         {"type": "distributed-admmds+"}, {"type": "daspdsds"}]
RANDOM_METHODS = ("smpdsds", "daspdsds")
TRAINING_RUNS = 3
FRESH_RUNS = 21
MEMBERS = 30
GENERATIONS = 30
DOUBLINGS = 6  # The reach of the search, each way.


def scenario(problem: str, algorithms: list[Fields], passes: float = 20000) -> Fields:
    return {"topology": {"type": "ring", "agents": 8}, "problem": PROBLEMS[problem],
            "algorithms": algorithms, "stop": {"passes": passes, "error": 1e-8, "hold": 0.25}}


def scaled(value: float, doublings: float) -> float:
    return float(f"{value * 2 ** doublings:.3g}")


def constants(center: Fields, place: Array) -> Fields:
    return {key: scaled(center[key], own) for key, own in zip(("tau", "mu"), place)}


def schedules(center: Fields, place: Array) -> Fields:
    return {key: {"start": scaled(center[key], start), "end": scaled(center[key], end),
                  "power": scaled(0.5, power)}
            for key, (start, end, power) in zip(("tau", "mu"), place.reshape(2, 3))}


def passes_of(run: dict[str, str]) -> float:
    return float(run["passes"]) if run["status"] == "reached" else math.inf


@dataclass(frozen=True)
class Search:
    lab: Lab
    problem: str
    method: Fields

    def tuned_constants(self) -> tuple[Fields, float]:
        trials, ends = tables(self.lab.program, {
            **scenario(self.problem, [self.method]), "tune": {"by": "updates"}}, "tuning", "runs")
        chosen, = (trial for trial in trials if trial["chosen"] == "1")
        return {key: float(chosen[key]) for key in ("tau", "mu")}, float(ends[0]["passes"])

    def best(self, family: Callable[[Fields, Array], Fields], spreads: list[float], center: Fields,
             passes: float) -> Fields:
        count = TRAINING_RUNS if self.method["type"] in RANDOM_METHODS else 1
        limit = 2 * passes

        def costs(places: Array) -> Array:
            tried = [{**self.method, "label": f"member {index}", **family(center, place)}
                     for index, place in enumerate(places.T)]
            ends = runs(self.lab.program,
                        {**scenario(self.problem, tried, limit), "replications": count})
            # Any miss is worse than all hits.
            each = np.array([min(passes_of(run), count * limit) for run in ends])
            return np.asarray(each.reshape(-1, count).mean(axis=1))

        members = np.random.default_rng(1).normal(0, spreads, (MEMBERS, len(spreads)))
        members[0] = 0
        found = differential_evolution(
            costs, [(-DOUBLINGS, DOUBLINGS)] * len(spreads), init=members, seed=1, tol=0,
            maxiter=1 if self.lab.is_small else GENERATIONS, polish=False, vectorized=True,
            updating="deferred")
        return family(center, found.x)

    def winners(self) -> list[Fields]:
        start = self.tuned_constants()
        name = self.method["type"]
        return [{**self.method, "label": f"{name} constant",
                 **self.best(constants, [0.3, 1], *start)},
                {**self.method, "label": f"{name} dynamic",
                 **self.best(schedules, [1.5, 0.3, 1, 1.5, 1, 1], *start)}]


def compare(lab: Lab, problem: str) -> Study:
    name = f"wen-dynamic-steps-{problem}" + ("-small" if lab.is_small else "")
    if study := lab.finished(name):
        return study
    winners = [each for method in METHODS for each in Search(lab, problem, method).winners()]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"{name}.json")
        path.write_text(json.dumps({
            **scenario(problem, winners), "replications": TRAINING_RUNS + FRESH_RUNS,
            "plots": [{"x": "passes", "y": "error"}]}))
        return lab.run(path)


def dynamic_steps(lab: Lab) -> None:
    rows = []
    for problem in ["logistic"] if lab.is_small else PROBLEMS:
        study = compare(lab, problem)
        point, = study.points
        for pair in zip(point["algorithms"][::2], point["algorithms"][1::2]):
            fresh = [[passes_of(run) for run in study.rows("runs", point, each)[TRAINING_RUNS:]]
                     for each in pair]
            constant, dynamic = map(statistics.median, fresh)
            wins = sum(own < other for other, own in zip(*fresh))
            rows.append([problem, f"`{pair[0]['type']}`", f"{constant:,.0f}", f"{dynamic:,.0f}",
                         f"{dynamic / constant:.2f}", f"{wins} of {FRESH_RUNS}",
                         *map(steps_of, pair)])
    print_table("Dynamic steps against constant ones, which the paper does not compare: "
                "median passes to error 1e-8",
                ["Problem", "Method", "Constant", "Dynamic", "Ratio", "Dynamic is ahead in",
                 "Constant steps", "Dynamic steps"], rows)
