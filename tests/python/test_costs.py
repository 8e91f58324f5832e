"""Costs and measures written in Python, against closed forms and SciPy."""

import runpy

import numpy as np
import pytest
import scipy.optimize

import gossipsim as gs
from samples import FAULTY, PLUGIN, ring, states

CENTERS = np.random.default_rng(3).normal(size=(5, 3))


def scaled_error(observation):
    return observation.parameters["weight"] * np.sum((observation.mean - observation.optimum) ** 2)


class Square(gs.Cost):
    measures = [scaled_error]

    def __init__(self, request, weight=1.0):
        self.weight, self.center = weight * (1 + request.agent), CENTERS[request.agent]

    def value(self, x):
        return self.weight / 2 * np.sum((x - self.center) ** 2)

    def gradient(self, x):
        x -= self.center
        return self.weight * x

    def smoothness(self):
        return self.weight

    convexity = smoothness


def test_a_cost_gives_the_runs_of_the_built_in_quadratic():
    def run(problem):
        return gs.run(ring("async-admm", "daspdsds", "pg-extra", network=FAULTY, replications=2,
                           record={"states": True}, problem={**problem, "dimension": 3, "l1": 2}),
                      set={"algorithms.0.rho": 2, "algorithms.1.mu": 1, "algorithms.1.tau": 0.1,
                           "algorithms.2.step": 0.02})

    ours = run({"type": Square, "weight": 2})
    theirs = run({"center": CENTERS, "curvature": [2, 4, 6, 8, 10]})
    for label in ("async-admm", "daspdsds", "pg-extra"):
        assert states(ours, label) == pytest.approx(states(theirs, label), abs=1e-11)
    assert ours.curves.gap.values == pytest.approx(theirs.curves.gap.values, abs=1e-9)
    # The error is the disagreement and the mean's own error together.
    assert ours.curves.scaled_error.values == pytest.approx(
        2 * (ours.curves.error - ours.curves.consensus).values, abs=1e-12)


def test_the_examples_optimum_is_scipys():
    huber = runpy.run_path(str(PLUGIN))["Huber"]
    made = []

    class Noted(huber):
        def __init__(self, request, **keys):
            super().__init__(request, **keys)
            made.append(self)

    shown = gs.check(ring("async-admm", problem={"type": Noted, "width": 3}))
    best = scipy.optimize.minimize_scalar(lambda x: sum(cost.value(np.array([x])) for cost in made))
    assert len(made) == 5 and shown["distance_bound"] < 1e-10
    assert shown["optimum"] == pytest.approx([best.x], abs=1e-6)
    assert shown["objective"] == pytest.approx(best.fun, abs=1e-9)


def test_measures_become_columns_and_axes():
    def spread(observation):
        assert observation.estimate(4).tolist() == observation.estimates[4].tolist()
        assert observation.parameters == {} and observation.agents == 5
        return np.var(observation.estimates, axis=0).sum()

    scenario = ring("async-admm", replications=2, problem={"dimension": 2})
    results = gs.run(scenario, measures=[spread])
    assert results.curves.spread.values == pytest.approx(results.curves.consensus.values)
    assert results.plot(y="spread").axes[0].get_ylabel() == "Spread"
    named = gs.run(scenario, set={"problem.reference": False}, measures={
        "clock": lambda seen: seen.time if seen.optimum is None else -1})
    assert named.curves.clock.tolist() == named.curves.time.tolist()


@pytest.mark.parametrize("measures, error, cause", [
    ([lambda seen: 0], gs.InputError, "lower-case letters"),
    ({"error": len}, gs.InputError, "own use for the name"),
    ({"mine": 3}, gs.InputError, "a measure is a function"),
    ({"mine": lambda seen: None}, TypeError, "what a measure returns must be one real number"),
    ({"mine": lambda seen: seen.estimate(5)}, IndexError, "not there")])
def test_a_bad_measure_is_refused(measures, error, cause):
    with pytest.raises(error, match=cause):
        gs.run(ring("async-admm"), measures=measures)


@pytest.mark.parametrize("members, error, cause", [
    ({"smoothness": lambda self: -1}, ValueError, "finite smoothness above 0"),
    ({"convexity": 100}, ValueError, "convexity from 0 to that"),
    ({"gradient": lambda self, x: x[:2]}, ValueError, r"has the shape \(2,\)"),
    ({"gradient": lambda self, x: None}, TypeError, "got None"),
    ({"value": lambda self, x: x}, TypeError, "one real number")])
def test_a_bad_cost_is_refused(members, error, cause):
    with pytest.raises(error, match=cause):
        gs.run(ring("async-admm",
                    problem={"type": type("Odd", (Square,), members), "dimension": 3}))
