"""Do Wen et al.'s dynamic steps beat constant ones, when both are tuned?

A schedule for both steps has six numbers, too many for `tune`'s search along one key at a time. So
differential evolution searches each family with the same budget: once within the theorem's range,
from `auto`, and once freely, from the constants that `tune` finds. The winners are then compared
on runs that the search has not seen.
"""

import json
import math
import statistics
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import differential_evolution

from paper_studies import SHIPPED, Lab, print_table, steps_of
from scenarios import Fields, check, runs, tables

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
SHARE_OF_BOUND = 0.95  # Where `auto` puts τ.


def scenario(problem: str, algorithms: list[Fields], passes: float = 20000,
             hold: float = 0.25) -> Fields:
    return {"topology": {"type": "ring", "agents": 8}, "problem": PROBLEMS[problem],
            "algorithms": algorithms, "stop": {"passes": passes, "error": 1e-8, "hold": hold}}


def scaled(value: float, doublings: float) -> float:
    return float(f"{value * 2 ** doublings:.3g}")


def constants(center: Fields, place: Array) -> Fields:
    return {key: scaled(center[key], own) for key, own in zip(("tau", "mu"), place)}


def schedules(center: Fields, place: Array) -> Fields:
    return {key: {"start": scaled(center[key], start), "end": scaled(center[key], end),
                  "power": scaled(0.5, power)}
            for key, (start, end, power) in zip(("tau", "mu"), place.reshape(2, 3))}


def values_of(step: float | Fields) -> Array:
    updates = np.concatenate([np.arange(100), np.logspace(2, 18, 400), [np.inf]])
    if not isinstance(step, dict):
        return np.full(len(updates), step)
    return np.asarray(step["end"] + (step["start"] - step["end"]) * (1 + updates) ** -step["power"])


def least_room(steps: Fields) -> float:
    """The theorem needs 1/τ − 1/μ > L/2 at every update."""
    return float(np.min(1 / values_of(steps["tau"]) - 1 / values_of(steps["mu"])))


def passes_of(run: dict[str, str]) -> float:
    return float(run["passes"]) if run["status"] == "reached" else math.inf


@dataclass(frozen=True)
class Search:
    lab: Lab
    problem: str
    method: Fields
    center: Fields
    room: float  # That steps must leave.

    def best(self, family: Callable[[Fields, Array], Fields], spreads: list[float]) -> Fields:
        count = TRAINING_RUNS if self.method["type"] in RANDOM_METHODS else 1
        first, = runs(self.lab.program, scenario(self.problem, [{**self.method, **self.center}]))
        limit = 2 * float(first["passes"])

        def costs(places: Array) -> Array:
            tried = [{**self.method, "label": f"member {index}", **family(self.center, place)}
                     for index, place in enumerate(places.T)]
            admitted = [each for each in tried if least_room(each) > self.room]
            ends = runs(self.lab.program, {**scenario(self.problem, admitted, limit),
                                           "replications": count}) if admitted else []
            # Any miss is worse than all hits, and a step out of range worse than any miss.
            return np.array([statistics.mean(
                [min(passes_of(run), count * limit) for run in ends
                 if run["algorithm"] == each["label"]] or [2 * count * limit]) for each in tried])

        members = np.random.default_rng(1).normal(0, spreads, (MEMBERS, len(spreads)))
        members[0] = 0
        found = differential_evolution(
            costs, [(-DOUBLINGS, DOUBLINGS)] * len(spreads), init=members, seed=1, tol=0,
            maxiter=1 if self.lab.is_small else GENERATIONS, polish=False, vectorized=True,
            updating="deferred")
        return family(self.center, found.x)

    def winners(self) -> list[Fields]:
        name = self.method["type"]
        return [{**self.method, "label": f"{name} constant", **self.best(constants, [0.3, 1])},
                {**self.method, "label": f"{name} dynamic",
                 **self.best(schedules, [1.5, 0.3, 1, 1.5, 1, 1])}]


def proven_search(lab: Lab, problem: str, method: Fields) -> Search:
    auto = check(lab.program, scenario(problem, [method]))["algorithms"][0]["parameters"]
    return Search(lab, problem, method, {key: auto[key] for key in ("tau", "mu")},
                  SHARE_OF_BOUND / auto["tau"] - 1 / auto["mu"])


def free_search(lab: Lab, problem: str, method: Fields) -> Search:
    trials, = tables(lab.program, {**scenario(problem, [method]), "tune": {"by": "updates"}},
                     "tuning")
    chosen, = (trial for trial in trials if trial["chosen"] == "1")
    return Search(lab, problem, method, {key: float(chosen[key]) for key in ("tau", "mu")},
                  -math.inf)


def fresh_passes(lab: Lab, name: str,
                 make: Callable[[], Fields]) -> list[tuple[Fields, list[float]]]:
    """Each algorithm of that study, with its passes in the runs that no search saw."""
    study = lab.finished(name)
    if study is None:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"{name}.json")
            path.write_text(json.dumps({**make(), "replications": TRAINING_RUNS + FRESH_RUNS,
                                        "plots": [{"x": "passes", "y": "error"}]}))
            study = lab.run(path)
    point, = study.points
    return [(each, [passes_of(run) for run in study.rows("runs", point, each)[TRAINING_RUNS:]])
            for each in point["algorithms"]]


def comparison(lab: Lab, problem: str, is_free: bool) -> Iterator[list[str]]:
    name = "-".join(["wen-dynamic-steps", problem, "free" if is_free else "proven",
                     *(["small"] if lab.is_small else [])])
    search = free_search if is_free else proven_search
    results = fresh_passes(lab, name, lambda: scenario(problem, [
        each for method in METHODS for each in search(lab, problem, method).winners()]))
    # Outside the theorem, a run may meet its target and blow up later.
    held = results if not is_free else fresh_passes(lab, f"{name}-held", lambda: scenario(problem, [
        {"type": each["type"], "label": each["label"], **each["parameters"]}
        for each, _ in results], hold=9))
    for first in range(0, len(results), 2):
        algorithms, passes = zip(*results[first:first + 2])
        constant, dynamic = (float(np.median(each)) for each in passes)
        failures = [str(own.count(math.inf)) for _, own in held[first:first + 2]]
        yield [problem, f"`{algorithms[0]['type']}`", f"{constant:,.0f}", f"{dynamic:,.0f}",
               f"{dynamic / constant:.2f}", ", ".join(failures), *map(steps_of, algorithms)]


def dynamic_steps(lab: Lab) -> None:
    print("The paper does not compare dynamic steps with constant ones.\n")
    for is_free, title in enumerate(["Within the theorem", "Free steps"]):
        print_table(f"{title}: median passes to error 1e-8",
                    ["Problem", "Method", "Constant", "Dynamic", "Ratio",
                     f"Failures in {FRESH_RUNS}", "Constant steps", "Dynamic steps"],
                    [row for problem in (["logistic"] if lab.is_small else PROBLEMS)
                     for row in comparison(lab, problem, bool(is_free))])
