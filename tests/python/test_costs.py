"""Costs and measures written in Python, against closed forms and SciPy."""

import runpy

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import gossipsim as gs
from samples import FAULTY, PLUGIN, assert_same_tables, classified_rows, ring, states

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
    ([lambda seen: 0], gs.InputError, "a lambda has no name"),
    ({"Big": len}, gs.InputError, "lower-case letters"),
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


class Rows(gs.Cost):
    def __init__(self, request, rows, labels: np.ndarray, owners=np.arange(60) % 5):
        self.rows, self.labels = rows[owners == request.agent], labels[owners == request.agent]
        assert owners.dtype.kind == "i" and not labels.flags.writeable

    def value(self, x):
        return np.sum((self.rows @ x - self.labels) ** 2) / 2

    def gradient(self, x):
        return self.rows.T @ (self.rows @ x - self.labels)

    def smoothness(self):
        return (self.rows.T @ self.rows).diagonal().sum()


@pytest.mark.filterwarnings("ignore::gossipsim.ScenarioWarning")
@pytest.mark.parametrize("form", [np.asarray, np.ndarray.tolist, scipy.sparse.csr_matrix])
def test_a_cost_takes_arrays_that_are_swept_and_saved(form):
    rows, labels = classified_rows()
    results = gs.run({"sweep": {"problem.labels": [labels, 2 * labels]}, **ring(
        "pg-extra", problem={"rows": form(rows), "labels": labels, "owners": np.arange(60) // 12,
                             "dimension": 4, "type": Rows})})
    best = np.linalg.lstsq(rows, labels, rcond=None)[0]
    assert [point["optimum"]["x"] for point in results.summary["points"]] == [
        pytest.approx(best), pytest.approx(2 * best)]
    results.save("out", plots=False)
    assert_same_tables(gs.run("out/scenario.yaml", plugins=[Rows]), results)


def test_a_plugins_key_leaves_the_built_in_one_of_that_name_alone():
    class Mine(Square):
        def __init__(self, request, data):
            pass

    def check(kind):
        return gs.check(ring("pg-extra", problem={"type": kind, "data": classified_rows()}),
                        plugins=[Mine])

    assert check("least-squares")["rows"] == 60
    with pytest.raises(gs.InputError, match="problem.data: expected a path or an array"):
        check("mine")


def test_a_file_that_is_no_plain_array_is_refused(work):
    np.save("pickled.npy", np.array([{}]))
    with pytest.raises(gs.InputError, match="problem.rows: .*pickled.npy: not a file of numpy"):
        gs.check(ring("pg-extra", problem={"type": Rows, "rows": "pickled.npy", "labels": [1]}))


def test_resuming_refuses_other_data_behind_the_same_code(monkeypatch):
    scenario = ring("pg-extra", problem={"type": Square, "dimension": 3})
    gs.run(scenario, out="out", plots=False)
    gs.run(scenario, out="out", resume=True, plots=False)
    monkeypatch.setitem(globals(), "CENTERS", CENTERS + 1)
    with pytest.raises(gs.InputError, match="has changed"):
        gs.run(scenario, out="out", resume=True)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_cost_that_contradicts_itself_is_found_out():
    def check(**members):
        return gs.check(ring("pg-extra", problem={"type": type("Odd", (Square,), members),
                                                  "dimension": 3}))

    assert check()["warnings"] == []
    for members in ({"gradient": lambda self, x: self.weight * x},
                    {"smoothness": lambda self: 0.9 * self.weight, "convexity": 0}):
        with pytest.warns(gs.ScenarioWarning) as caught:
            check(**members)
        assert any("not convex with that gradient" in str(each.message) for each in caught)
    with pytest.raises(gs.InputError, match="reference solve diverged"):
        check(smoothness=0.1, convexity=0.1)
    with pytest.warns(gs.ScenarioWarning, match="prox is not used"):
        check(prox=len)
