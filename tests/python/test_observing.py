"""Measures with several numbers, a look inside a protocol, and trajectories."""

import math

import numpy as np
import pytest

import gossipsim as gs
from problems import paths
from samples import FAULTY, Quiet, assert_same_tables, ring


def extremes(observation):
    errors = ((observation.estimates - observation.optimum) ** 2).sum(1)
    return {"worst": errors.max(), "best": errors.min()}


def test_a_dictionary_gives_a_column_for_each_key():
    calls = []
    results = gs.run(ring("async-admm", "fista", record={"states": "all", "points": 4}), jobs=1,
                     measures=[lambda at: calls.append(at.time) or extremes(at)])
    assert results.summary["measures"] == ["worst", "best"]
    best = results.summary["points"][0]["optimum"]["x"][0]
    errors = results.trajectories.assign(error=(results.trajectories.x1 - best) ** 2).groupby(
        ["algorithm", "time"]).error
    np.testing.assert_allclose(results.curves.worst, errors.max())
    np.testing.assert_allclose(results.curves.best, errors.min())
    assert len(calls) < 1.5 * len(results.curves)


def test_a_key_can_stop_tune_and_rank_runs_and_survive_resuming():
    scenario = ring("async-admm", "daspdsds", stop={"target": {"worst": 1e-6}, "time": 500},
                    tune=True, replications=3, plots=[{"x": "time", "y": "best"}])
    results = gs.run(scenario, measures=[extremes], out="out", plots=False)
    assert set(results.runs.stopped_by) == {"target"} and results.runs.worst.max() <= 1e-6
    assert len(results.compare(by="best")) > 0
    assert_same_tables(results, gs.run(scenario, measures=[extremes], out="out", plots=False,
                                       resume=True))
    with pytest.raises(gs.InputError, match="has changed"):
        gs.run(scenario, out="out", resume=True,
               measures={"extremes": lambda at: {"worst": 1, "best": 0}})


def test_each_point_of_a_sweep_has_its_own_keys():
    results = gs.run(ring("async-admm", sweep={"problem.dimension": [1, 2]}), measures={
        "parts": lambda at: {f"mean{j}": value for j, value in enumerate(at.mean)}})
    assert results.runs.mean1.isna().tolist() == [True, False]


@pytest.mark.parametrize("function, words", [
    (lambda at: {"error": 1}, "own use for the name"),
    (lambda at: {"Two words": 1}, "lower-case letters"),
    (lambda at: {}, "no keys at time 0"),
    (lambda at: {"a": 1, **({"b": 2} if at.time else {})}, 'the key "b" only later'),
    (lambda at: {"a": 1} if at.time else 1, "a number at first"),
    (lambda at: 1 if at.time else {"a": 1}, "a dictionary at first"),
    (lambda at: {"worst": 1}, 'two measures are named "worst"')])
def test_keys_that_make_no_columns_are_refused(function, words):
    with pytest.raises(gs.InputError, match=words):
        gs.run(ring("async-admm"), measures={"mine": function, "extremes": extremes})


class Counter(Quiet):
    def __init__(self, agent):
        self.steps = 0

    def on_wake(self, agent):
        self.steps += 1
        agent.count_update()


class RoundCounter(gs.RoundProtocol):
    __init__, estimate = Counter.__init__, Counter.estimate

    def on_round(self, agent, round):
        self.steps += 1
        agent.count_update()


@pytest.mark.parametrize("keys", [{"network": FAULTY}, {"clocks": "periodic"}])
@pytest.mark.parametrize("as_parts", [False, True])
def test_a_measure_looks_inside_each_agent_beside_a_built_in_method(keys, as_parts):
    def steps(observation):
        if observation.protocol(0) is None:
            return math.nan
        total = sum(observation.protocol(agent).steps for agent in range(observation.agents))
        return {"steps": total} if as_parts else total

    results = gs.run(ring("async-admm", Counter, RoundCounter, replications=2, **keys),
                     measures=[steps], out="out")
    own = results.curves.algorithm != "async-admm"
    assert results.curves.steps[~own].isna().all() and results.curves.steps.max() > 20
    assert (results.curves.steps == results.curves.updates)[own].all()


def test_the_figure_of_the_states_has_each_agent_s_path():
    results = gs.run(ring("async-admm", record={"states": "all", "points": 7}))
    lines = results.plot(y="states").axes[0].lines
    np.testing.assert_array_equal([line.get_ydata() for line in lines[:5]],
                                  paths(results).reshape(-1, 5).T)
    results.save("out", plots=False)
    assert gs.load("out").trajectories.equals(results.trajectories)
    with pytest.raises(gs.InputError, match="not recorded"):
        gs.run(ring("async-admm")).plot(y="states")
