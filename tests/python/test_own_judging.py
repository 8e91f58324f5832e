"""Users' measures, costs and methods before the judge."""

import os
import threading
import warnings

import numpy as np
import pytest

import gossipsim as gs
from problems import Bowl
from samples import Quiet, classified_rows, ring

pytestmark = pytest.mark.filterwarnings("ignore::gossipsim.ScenarioWarning")

PULLED = {"curvature": 1, "center": 2, "reference": False}


def nearness(observation):
    return 1 / (1 + abs(observation.estimates - 2).max())


def said(results):
    return "\n".join(results.summary["warnings"])


@pytest.mark.parametrize("measures", [[gs.measure(better="higher")(nearness)],
                                      {"nearness": gs.measure(nearness, better="higher")}])
def test_a_measure_of_ones_own_stops_tunes_and_ranks(measures):
    scenario = ring("gossip-gradient", {"type": "pg-extra", "step": 9}, problem=PULLED,
                    replications=7)
    stopped = gs.run({**scenario, "stop": {"time": 500, "target": {"nearness": 0.9}}},
                     measures=measures)
    assert stopped.runs.status.tolist() == ["reached"] * 7 + ["diverged"] * 7
    assert stopped.runs.nearness[:7].min() >= 0.9
    assert stopped.statistics.nearness[1] == -np.inf
    row, = stopped.compare(by="nearness").itertuples()
    assert (row.against, row.losses, row.ratio) == ("gossip-gradient", 7, 0)
    tuned = gs.run({**scenario, "tune": {"by": "nearness"}}, measures=measures)
    assert tuned.tuning.error[tuned.tuning.chosen == 1].item() == tuned.tuning.error.max()
    assert tuned.compare().by.tolist() == ["nearness"]


def test_a_measure_in_the_wrong_direction_is_noticed():
    results = gs.run(ring("async-admm", problem=PULLED, stop={"target": {"nearness": 0.9}}),
                     measures=[nearness])
    assert "higher is better" in said(results)
    with pytest.raises(gs.InputError, match='"lower" or "higher"'):
        gs.measure(better="more")


def test_a_measure_that_is_no_number_is_said_to_be_so():
    results = gs.run(ring("async-admm", "nids", stop={"time": 5, "target": {"m": 1}}),
                     measures={"m": lambda observation: np.nan})
    assert said(results).count("the measure m is not a number") == 1
    assert "no run has a finite m" in results._repr_html_()


def test_a_measure_keeps_a_name_that_a_built_in_one_has_since():
    results = gs.run(ring("gossip-average", problem="average", stop={"gap": 1e-8}),
                     measures={"agent_gap": lambda observation: 0.0})
    run, = results.runs.itertuples()
    assert run.agent_gap == 0 and run.error < run.built_in_agent_gap <= 1e-8


class Network(gs.Cost):
    """Two layers of tanh, for which 0 is a saddle."""

    def __init__(self, request, claims=0.0):
        draw = np.random.default_rng(request.agent)
        self.a, self.claims = draw.normal(size=(20, 4)), claims
        self.b = np.tanh(self.a.sum(1))

    def parts(self, x):
        hidden = np.tanh(self.a @ x[:12].reshape(4, 3))
        return hidden, hidden @ x[12:] - self.b

    def value(self, x):
        return (self.parts(x)[1] ** 2).sum() / 2

    def gradient(self, x):
        hidden, miss = self.parts(x)
        inner = self.a.T @ (miss[:, None] * x[12:] * (1 - hidden ** 2))
        return np.append(inner, hidden.T @ miss)

    def smoothness(self):
        return 100

    def convexity(self):
        return self.claims


@pytest.mark.parametrize("claims, start", [(0, 1e-4), (0, 0.3), (1, 0.3)])
def test_a_saddle_for_a_reference_reaches_nothing(claims, start):
    problem = {"type": Network, "dimension": 15, "claims": claims,
               "start": {"type": "normal", "sd": start}}
    scenario = ring({"type": "sync-gradient", "step": 0.01, "power": 0}, "gossip-gradient",
                    problem=problem, stop={"time": 100, "gap": 1e-4}, replications=2)
    assert "reached" in set(gs.run({**scenario, "behavior": 2}).runs.status)
    results = gs.run(scenario)
    assert not any(results.summary["points"][0]["optimum"]["x"])
    assert set(results.runs.status) == {"limit"} and results.runs.gap.min() < -1
    assert said(results).count("reference optimum is wrong") == 1
    assert "cannot tell" in results._repr_html_()


def test_a_method_that_asks_for_curvature_changes_no_other():
    class Curious(Quiet):
        @classmethod
        def objection(cls, setting):
            return None if setting.least_curvature > 0 else "needs curvature"

    problem = {"type": "logistic", "l2": 0.001,
               "data": {"type": "clusters", "rows": 100, "features": 5}}
    alone, beside = (gs.check(ring(*others, "async-admm", problem=problem))["algorithms"][-1]
                     for others in ([], [Curious]))
    assert alone["parameters"] == beside["parameters"]


class Noisy(Bowl):
    def __init__(self, request, hold="attribute"):
        self.center = np.random.random()  # So that it cannot be made a second time.
        self.draw = np.random.default_rng(request.agent)
        if hold != "attribute":
            self.center, draw = request.uniform(), self.draw
            self.noise = lambda: draw.normal()
            self.lock = threading.Lock() if hold == "beside a lock" else None

    def noise(self):
        return self.draw.normal()

    def value(self, x):
        return super().value(x) + 1e-9 * self.noise()

    def gradient(self, x):
        return x - self.center + 0.1 * self.noise()


@pytest.mark.parametrize("hold", ["attribute", "closure", "beside a lock"])
def test_no_state_of_a_cost_passes_between_runs(hold):
    def ends(*algorithms, jobs=1, **keys):
        np.random.seed(1)
        problem = {"type": Noisy, "hold": hold, "optimum": 0.5}
        runs = gs.run(ring(*algorithms, problem=problem, replications=2, **keys), jobs=jobs).runs
        return runs.set_index(["algorithm", "replication"]).error.to_dict()

    first = ends("nids", "daspdsds")
    assert first == ends("daspdsds", "nids") == ends("nids", "daspdsds", jobs=2)
    assert first == ends("nids", "daspdsds", record={"points": 3, "measures": ["gradient_norm"]})


def test_state_outside_a_cost_is_warned_of():
    class Global(Bowl):
        def gradient(self, x):
            return x - self.center + 1e-3 * np.random.normal()

    def warned(cost):
        problem = {"type": cost, "reference": False}
        return "change each other" in "".join(gs.check(ring("nids", problem=problem))["warnings"])

    assert warned(Global) and not warned(Bowl)


def test_data_given_as_a_key_is_not_copied_for_each_run():
    seen = set()

    class Holder(Bowl):
        def __init__(self, request, rows):
            self.center, self.rows = 0.0, rows[request.agent::request.agents]

        def gradient(self, x):
            seen.add(self.rows.ctypes.data)
            return x

    gs.run(ring("nids", problem={"type": Holder, "rows": classified_rows()[0]}, replications=3),
           jobs=1)
    assert len(seen) == 5


def test_the_passes_of_a_costs_prox_are_said_not_to_compare():
    def notes(algorithm, problem):
        return "".join(gs.check(ring(algorithm, problem=problem))["notes"])

    assert "passes" in notes("async-admm", Bowl) and "passes" in notes("sync-admm", Bowl)
    assert notes("nids", Bowl) == notes("async-admm", "quadratic") == ""


class Token(Quiet):
    def on_wake(self, agent):
        agent.send(0, 0)

    def on_message(self, agent, message):
        agent.count_update()
        agent.send(agent.random_below(agent.degree), 0)


def test_a_token_that_stops_the_clock_ends_its_run_with_the_cause():
    with pytest.warns(gs.ScenarioWarning, match="time stands still"):
        run, = gs.run(ring(Token)).runs.itertuples()
    assert (run.status, run.stopped_by) == ("limit", "standstill") and run.time < 10
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert gs.run(ring(Token, network={"delay": 0.1})).runs.stopped_by[0] == "time"
        assert gs.run(ring(Token, stop={"updates": 250_000})).runs.stopped_by[0] == "updates"


@pytest.mark.parametrize("tune", [False, {"other": [0.1, 10]}])
def test_a_study_resumes_with_the_auto_steps_that_it_saved(monkeypatch, tune):
    def automatic(_setting, values):
        return float(os.environ["STEP"]) * values["other"] ** 0.5

    class Descent(Quiet):
        def __init__(self, agent, other=1.0, step=gs.Parameter(least=0, automatic=automatic)):
            self.x, self.step = np.zeros(1), step

        def on_wake(self, agent):
            self.x = self.x - self.step * agent.gradient(self.x)
            agent.count_update()

        def estimate(self):
            return self.x

    def run(step, replications, **options):
        monkeypatch.setenv("STEP", step)
        return gs.run(ring({"type": Descent, "tune": tune}, replications=replications), plots=False,
                      **options).runs

    run("0.1", 2, out="out")
    assert run("0.3", 4, out="out", resume=True).equals(run("0.1", 4))
    assert not run("0.3", 4).equals(run("0.1", 4))
