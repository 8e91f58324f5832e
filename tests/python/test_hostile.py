"""Attacks, robust rules, leaving and changing costs, with types and functions of one's own."""

import importlib.util
import re

import numpy as np
import pytest

import gossipsim as gs
from problems import Bowl, GroupLasso, Squares, measured_rows
from program import ROOT
from samples import FAULTY, Quiet, assert_same_tables, command, ring, states

pytestmark = pytest.mark.filterwarnings("ignore::gossipsim.ScenarioWarning")

CROWD = {"topology": {"type": "complete", "agents": 7}, "problem": {"dimension": 3},
         "network": FAULTY, "stop": {"time": 30}, "record": {"states": True}, "replications": 2}
TURNS = [{"time": 4, "agent_leaves": 2}, {"time": 9, "agent_joins": 5},
         {"time": 15, "agent_joins": 2}]
GRADIENT = {"type": "async-gradient", "step": 0.1, "power": 0}


class Descent(gs.Protocol):
    """The twin of async-gradient."""

    newest_only = True

    def __init__(self, agent):
        self.x = agent.start
        self.heard = np.zeros((agent.degree, agent.dimension))
        self.has_heard = np.zeros(agent.degree)

    def on_wake(self, agent):
        for link in range(agent.degree):
            if self.has_heard[link] == 0:
                self.heard[link] = self.x
        self.x = agent.aggregate(self.x, self.heard) - 0.1 * agent.gradient(self.x)
        agent.count_update()
        for link in range(agent.degree):
            if agent.has_neighbor(link):
                agent.send(link, 0, self.x)

    def on_message(self, agent, message):
        self.heard[message.link] = message.vectors[0]
        self.has_heard[message.link] = 1

    def on_neighbor(self, agent, link, has_joined):
        self.has_heard[link] = 0

    def estimate(self):
        return self.x


class CompiledDescent(Descent):
    compiled = True


class RoundDescent(gs.RoundProtocol):
    """The twin of sync-gradient."""

    def __init__(self, agent):
        self.x = agent.start

    def on_round(self, agent, round):
        heard = [round.heard(link) for link in range(agent.degree)]
        self.x = agent.aggregate(self.x, heard) - 0.1 * agent.gradient(self.x)
        agent.count_update()
        round.publish(self.x)

    def estimate(self):
        return self.x


@pytest.mark.parametrize("rule", ["mean", "trimmed-mean", "median", "clipping", "ios"])
@pytest.mark.parametrize("twin", [Descent, pytest.param(CompiledDescent, marks=pytest.mark.skipif(
    not importlib.util.find_spec("numba"), reason="no Numba"))])
def test_a_protocol_has_the_rule_and_hears_who_leaves(rule, twin):
    results = gs.run({
        **CROWD, "network": {**FAULTY, "events": TURNS},
        "adversary": {"agents": [7], "attack": "alie", "from": 2},
        "algorithms": [{**GRADIENT, "aggregate": rule},
                       {"type": twin, "label": "twin", "aggregate": rule}]})
    np.testing.assert_allclose(states(results, "twin"), states(results, "async-gradient"),
                               rtol=0, atol=1e-12)


def test_a_method_in_rounds_has_the_rule_but_takes_no_leaving():
    scenario = {**CROWD, "network": {}, "clocks": "periodic",
                "adversary": {"agents": [7], "attack": "dissensus"},
                "algorithms": [{**GRADIENT, "type": "sync-gradient", "aggregate": "clipping"},
                               {"type": RoundDescent, "label": "twin", "aggregate": "clipping"}]}
    results = gs.run(scenario)
    np.testing.assert_allclose(states(results, "twin"), states(results, "sync-gradient"),
                               rtol=0, atol=1e-12)
    with pytest.raises(gs.InputError, match="can take no agents that leave or join"):
        gs.run(ring(RoundDescent, network={"events": TURNS}))


def test_a_rule_that_is_never_called_warns():
    with pytest.warns(gs.ScenarioWarning, match="never used aggregate"):
        gs.run(ring({"type": Quiet, "aggregate": "median"}))


def test_neighbours_hear_at_once_unless_they_are_down():
    heard = []

    class Listener(Quiet):
        def on_neighbor(self, agent, link, has_joined):
            assert agent.has_neighbor(link) == has_joined
            heard.append((agent.now, agent.id, has_joined))

    crash = [{"time": 3, "agent_down": 3}, {"time": 6, "agent_up": 3}]
    gs.run(ring(Listener, network={"events": TURNS[:2] + crash}), jobs=1)
    assert sorted(heard) == [(4, "1", False), (6, "3", False), (9, "1", True), (9, "4", True)]


def little(attack):
    return attack.mean - 1.5 * attack.deviation


def from_all_estimates(attack):
    return attack.estimates.mean(0) - 1.5 * attack.estimates.std(0)


@pytest.mark.parametrize("function, name", [
    (little, "alie"), (from_all_estimates, "alie"),
    (lambda attack: attack.mean + attack.random_normal(), "gaussian")])
def test_a_function_can_be_a_built_in_attack(function, name):
    ours, theirs = (gs.run({**CROWD, "algorithms": [GRADIENT, "daspdsds", "fedavg"],
                            "adversary": {"agents": [3, 7], "attack": attack}}).states
                    for attack in (function, name))
    np.testing.assert_allclose(ours.filter(regex=r"^x\d"), theirs.filter(regex=r"^x\d"),
                               rtol=1e-10, atol=1e-10)


def test_an_attack_sees_the_message_and_is_not_kept():
    seen = []

    def spy(attack):
        seen.append((attack, attack.time, attack.sender, attack.receiver, attack.vector[0],
                     attack.receiver_estimate[0]))
        return attack.vector

    gs.run({"topology": {"type": "path", "agents": 2}, "network": {"delay": 0.5},
            "problem": {"curvature": 1, "center": [20, 10]}, "algorithms": [GRADIENT],
            "clocks": "periodic", "stop": {"time": 1.6},
            "adversary": {"agents": [2], "attack": spy}}, jobs=1)
    (kept, *facts), = seen
    assert facts == [1.5, "2", "1", 1, 2]
    with pytest.raises(RuntimeError):
        kept.mean


def test_a_mistake_in_an_attack_is_named():
    scenario = {**CROWD, "algorithms": [GRADIENT]}
    with pytest.raises((gs.InputError, ValueError), match="what an attack returns"):
        gs.run({**scenario, "adversary": {"agents": [1], "attack": lambda attack: [1, 2]}})
    with pytest.raises(ZeroDivisionError):
        gs.run({**scenario, "adversary": {"agents": [1], "attack": lambda attack: 1 / 0}})


def test_attacks_are_swept_and_come_from_plugins(work):
    work.write("lies.py", "import gossipsim as gs\n\n@gs.attack\ndef turn_over(attack):\n"
                          "    return -attack.mean\n")
    scenario = {**CROWD, "algorithms": [GRADIENT], "adversary": {"share": 0.3, "attack": "alie"}}
    swept = gs.run({**scenario, "sweep": {"adversary.attack": [little, "alie", "turn-over"]}},
                   plugins=["lies.py"])
    errors = swept.runs.error.to_numpy().reshape(3, 2)
    assert errors[0] == pytest.approx(errors[1]) != errors[2]
    assert list(swept.runs["adversary.attack"][::2]) == ["little", "alie", "turn-over"]
    path = work.scenario({**scenario, "adversary": {"share": 0.3, "attack": "turn-over"}})
    command("run", path, "--plugin", "lies.py", "--out", "out", "--no-plots")
    assert_same_tables(gs.load("out"), gs.run(
        {**scenario, "adversary": {"share": 0.3, "attack": "sign-flip"}}))


@pytest.mark.parametrize("value", [np.inf, np.nan])
def test_a_constant_need_not_be_finite(value):
    results = gs.run({**CROWD, "algorithms": [{**GRADIENT, "label": "mean"},
                                              {**GRADIENT, "aggregate": "median"}],
                      "adversary": {"agents": [1], "attack": {"type": "constant", "value": value}}})
    assert list(results.runs.status) == ["diverged"] * 2 + ["limit"] * 2


def test_the_manual_s_attack_runs():
    page = (ROOT / "docs/python-methods.md").read_text()
    setup, call = re.search(r"```python\n(def echo.*?)(gs\.run.*?)```", page, re.DOTALL).groups()
    exec(setup, names := {"gs": gs})
    assert eval(call, names).summary["points"][0]["timeline"]["attackers"] == ["6"]


class Circling(Bowl):
    def __init__(self, request):
        self.center = request.uniform() + request.epoch * np.array([1, -request.agent])


def test_a_cost_is_made_anew_for_each_epoch():
    results = gs.run(ring(
        "async-admm", "nids", stop={"time": 3999}, record={"states": True},
        problem={"type": Circling, "dimension": 2, "change": {"period": 1000}}))
    first = np.array(results.summary["points"][0]["optimum"]["x"])
    for label in ("async-admm", "nids"):
        np.testing.assert_allclose(states(results, label), [first + [3, -6]] * 5, atol=1e-7)
    assert list(results.runs.optimum_shift) == pytest.approx([45, 45])
    assert results.runs.error.max() < 1e-14


def test_a_model_and_a_penalty_follow_those_who_count_and_their_windows():
    features, labels = measured_rows()
    problem = {"type": Squares, "data": (features, labels), "split": "contiguous"}
    results = gs.run(ring(
        "daspdsds", stop={"time": 5999}, record={"states": True, "points": 4},
        network={"events": [{"time": 5, "agent_leaves": 5}]},
        problem={**problem, "penalty": {"type": GroupLasso, "weight": 10},
                 "change": {"period": 3000, "window": 10}}))
    rows = (np.arange(4)[:, None] * 12 + np.arange(1, 11)).ravel()
    alone = gs.run(ring("fista", problem={"type": Squares, "data": (features[rows], labels[rows]),
                                          "penalty": {"type": GroupLasso, "weight": 8}}))
    np.testing.assert_allclose(states(results, "daspdsds")[:4],
                               [alone.summary["points"][0]["optimum"]["x"]] * 4, atol=1e-7)
    assert results.runs.error[0] < 1e-14


def test_methods_are_compared_by_how_they_track():
    results = gs.run(ring("daspdsds", "async-gradient", replications=8,
                          stop={"time": 400, "error": 1e-4},
                          problem={"change": {"period": 1, "drift": 1e-4}}))
    assert list(results.runs.status) == ["reached"] * 8 + ["limit"] * 8
    for by in (None, "time_to_error"):
        row, = results.compare(by=by).itertuples()
        assert (row.against, row.by, row.losses) == ("daspdsds", by or "mean_error", 8)
