"""compiled = True. Each class takes seconds to compile, so few are tried, in many ways."""

import importlib.util
import os
import re
import sys

import numpy as np
import pytest

import gossipsim as gs
from problems import Logistic, paths
from program import ROOT
from samples import FAULTY, PLUGIN, Quiet, assert_same_tables, classified_rows, finish, ring

pytestmark = [pytest.mark.skipif(not importlib.util.find_spec("numba"), reason="no Numba"),
              pytest.mark.filterwarnings("ignore::gossipsim.ScenarioWarning")]

HOSTILE = {"network": {**FAULTY, "agent_failures": {"mean_up": 6, "mean_down": 1}},
           "compute": {"type": "exponential", "mean": 0.2}, "replications": 2,
           "topology": {"type": "edges",
                        "edges": [["é", "b"], ["b", "c"], ["c", "é"], ["c", "語"]]},
           "problem": {"type": "logistic", "data": classified_rows(), "l1": 0.5, "l2": 1,
                       "start": {"type": "normal", "sd": 1}},
           "stop": {"time": 80}, "record": {"states": "all", "points": 10}}
SHARE, RECEIPT = 0, 1


def compiled(base):
    return type(f"Compiled{base.__name__}", (base,), {"compiled": True})


def from_the_manual():
    block = re.search(r"```python\n(.*?)\nresults", (ROOT / "docs/python-methods.md").read_text(),
                      re.DOTALL)[1]
    exec(block, names := {})
    return names["BroadcastAdmm"]


def from_the_plugin(name):
    path = str(PLUGIN)
    exec(compile(PLUGIN.read_text(), path, "exec"), names := {"__name__": "methods"})
    return names[name]


def blend(one, other, share=0.5):
    return one + share * (other - one)


class Resending(gs.Protocol):
    """With timers, receipts, and fields that are empty, None or whole at first."""

    newest_only = True
    PATIENCE = 1.5
    attempts = 0

    def __init__(self, agent, step=0.05, *, rule="mean", scales=np.ones(2)):
        self.x, self.step, self.rule, self.scales = agent.start, step, rule, scales
        self.unanswered, self.delays, self.last = {}, [], None
        self.waited = 0
        self.leads = agent.id in ("é", "語")

    @property
    def pause(self):
        return self.PATIENCE + min(self.delays[-1] if self.delays else 0.0, 1.0)

    def on_wake(self, agent):
        self.x = agent.descend(self.step * self.scales[int(self.leads)], self.x)
        self.offer(agent, agent.chosen_link)

    def offer(self, agent, link):
        self.attempts += 1
        self.unanswered[link] = agent.now
        agent.send(link, SHARE, self.x, agent.compress(2 * self.x), number=agent.now)
        agent.set_timer(link, self.pause)

    def on_timer(self, agent, tag):
        if agent.now > 20:
            self.waited += 0.25
        self.offer(agent, tag)

    def on_message(self, agent, message):
        if not message.vectors:
            agent.cancel_timer(message.link)
            if message.link in self.unanswered:
                self.delays.append(agent.now - self.unanswered.pop(message.link))
            return
        theirs, double = message.vectors
        if self.last is not None and self.rule == "mean":
            theirs = blend(theirs, self.last, share=0.1)
        self.last = double / 2
        self.x = blend(self.x, theirs)
        agent.send(message.link, RECEIPT, number=message.number)

    def estimate(self):
        return self.x + self.waited + self.attempts / 100


class Walker(Quiet):
    def __init__(self, agent):
        super().__init__(agent)
        self.x = agent.start + agent.index
        self.heard = [np.zeros(agent.dimension) for _ in range(agent.degree)]

    @staticmethod
    def chance(rise):
        return np.exp(-max(rise, 0.0))

    def estimate(self):
        return self.x


class Annealing(Walker):
    """With values, draws, a base class, and vectors in other forms."""

    answers_while_busy = True

    def __init__(self, agent, spread=0.3):
        super().__init__(agent)
        self.spread = spread / agent.smoothness * agent.rows

    def on_wake(self, agent):
        Walker.on_wake(self, agent)
        link = agent.random_below(agent.degree)
        trial = blend(self.x, self.heard[link]) + self.spread * agent.random_normal(agent.dimension)
        if agent.random_real() < self.chance(agent.value(trial) - agent.value(self.x)):
            self.x = agent.prox(0.1 + abs(agent.random_normal()), trial, guess=self.x)
        if agent.can_send(link) and agent.is_outgoing(link) and agent.neighbor_degree(link) > 0:
            agent.broadcast(2, self.x[::-1], list(self.x), np.arange(agent.dimension))

    def on_message(self, agent, message):
        total = sum(message.vectors[1:]) / len(message.vectors)
        self.heard[message.link] = message.vectors[0][::-1] + total / (10 + message.stamp % 2)


CLASSES = {base: compiled(base) for base in (
    from_the_manual(), from_the_plugin("Extra"), Resending, Annealing)}
ADMM, EXTRA, *_ = CLASSES.values()
OPTIONS = {Resending: {"batch": 4, "local_steps": 2, "scales": np.array([1, 0.5]),
                       "compression": {"type": "quantize", "levels": 8}}}


@pytest.mark.parametrize("base", CLASSES, ids=lambda base: base.__name__)
def test_compiled_iterates_are_the_interpreted_ones_on_a_hostile_network(base):
    state = "keep" if issubclass(base, gs.RoundProtocol) else "reset"
    ours, theirs = (gs.run(HOSTILE | {"algorithms": [{"type": kind, **OPTIONS.get(base, {})}]},
                           set={"network.agent_failures.state": state})
                    for kind in (CLASSES[base], base))
    runs = theirs.runs
    assert (runs.lost > 0).all() and (runs.busy > 0).all() and (runs.updates > 10).all()
    assert (runs.events > runs.wakeups + runs.delivered + runs.updates / 2).all()
    np.testing.assert_allclose(paths(ours), paths(theirs), rtol=0, atol=1e-12)
    counts = ["events", "messages", "bits", "updates"]
    assert ours.runs[counts].equals(runs[counts])


def test_a_tuned_study_compiles_once_and_runs_on_threads_without_the_interpreter():
    from numba.core import event
    scenario = ring({"type": ADMM, "tune": {"rho": [0.01, 100]}}, "async-admm", replications=4,
                    stop={"error": 1e-6, "time": 300})
    gs.check(scenario)
    forks = []
    os.register_at_fork(before=lambda: forks.append(1))
    with event.install_recorder("numba:compile") as compilations:
        results = gs.run(scenario, jobs=2)
    assert len(results.tuning) > 3 and not compilations.buffer and not forks
    assert_same_tables(results, gs.run(scenario, jobs=1))


def test_it_works_with_a_model_in_python_and_shows_its_fields_to_a_measure():
    def duals(observation):
        own = observation.protocol(1)
        return {"dual": own.u.sum(), "is_own": isinstance(own, ADMM.__base__)}

    ours, theirs = (gs.run(ring(kind, problem={"type": Logistic, "data": classified_rows()},
                                replications=2), measures=[duals], jobs=2).curves
                    for kind in (ADMM, ADMM.__base__))
    assert ours.is_own.all() and theirs.dual.abs().max() > 0.1
    np.testing.assert_allclose(ours.dual, theirs.dual, rtol=0, atol=1e-10)


class Clumsy(Quiet):
    compiled = True

    def __init__(self, agent, mistake: int = 0):
        self.mistake, self.x, self.list = mistake, np.zeros(agent.dimension), [1.0]

    def on_wake(self, agent):
        far = 10 ** 9 * agent.degree
        if self.mistake == 0:
            self.x[far] = 1
        elif self.mistake == 1:
            self.x[0] = self.list[-far]
        elif self.mistake == 2:
            self.x = self.x[np.array([far])]
        elif self.mistake == 3:
            agent.send(far, 0, self.x)
        elif self.mistake == 4:
            agent.send(0, 0, np.zeros(3))
        elif self.mistake == 5:
            agent.send(0, 0)
        elif self.mistake == 6:
            agent.set_timer(0, 1)
        elif self.mistake == 7:
            self.x[0] = 1 / (agent.degree - 2)
        elif self.mistake == 8:
            self.x = np.zeros(2)
        else:
            raise KeyError("my own")

    def on_message(self, agent, message):
        self.x = message.vectors[0]

    def estimate(self):
        return self.x


@pytest.mark.parametrize("mistake, kind, words", [
    (0, IndexError, "out of bounds .in Clumsy.on_wake, for agent '.'"), (1, IndexError, "range"),
    (2, IndexError, "out of bounds"), (3, IndexError, "uses link 2000000000"),
    (4, ValueError, r"shape \(3,\)"), (5, IndexError, "no such vector"),
    (6, NotImplementedError, "has no on_timer"), (7, ZeroDivisionError, "division by zero"),
    (8, ValueError, r"estimate\(\) returns has the shape"), (9, KeyError, "my own")])
def test_a_mistake_raises_and_does_not_crash(mistake, kind, words):
    with pytest.raises(kind, match=words):
        gs.run(ring({"type": Clumsy, "mistake": mistake}, replications=2), jobs=2)


@pytest.mark.parametrize("line, advice", [
    ("self.x = decimal.Decimal(1)", "use only numbers"),
    ("self.total = self.x", "give it one kind of value"),
    ("self.counts[0] = agent.now if agent.now > 50 else 1", "0.0 in place of 0"),
    ("agent.send(0.5, 0, self.x)", "whole numbers for links"),
    ("agent.send(0, 0, np.zeros((2, 2)))", "vectors of real numbers"),
    ("self.agent = agent", "an agent cannot be kept"),
    ("print(dict(**{}))", "name each argument")])
def test_what_numba_cannot_compile_is_an_error_with_the_line_and_advice(work, line, advice):
    work.write("mine.py", f"""import decimal
import numpy as np
import gossipsim as gs
def helper(self, agent):
    {line}
class Mine(gs.RoundProtocol):
    compiled = True
    def __init__(self, agent):
        self.x, self.total, self.counts = np.zeros(1), 0, [0]
    def on_round(self, agent, round):
        helper(self, agent)
    def estimate(self):
        return self.x
""")
    with pytest.raises(gs.InputError) as caught:
        gs.check(ring("mine"), plugins=["mine.py"])
    assert "mine.py:5: Mine" in str(caught.value) and f"`{line}`" in str(caught.value)
    assert advice in str(caught.value) and len(str(caught.value)) < 700


def test_numba_is_needed_only_for_a_compiled_class():
    said = finish([sys.executable, "-c", """
import sys
sys.modules["numba"] = None
import gossipsim as gs
from samples import Quiet, ring
print(len(gs.run(ring(Quiet)).runs))
gs.run(ring(type("Mine", (Quiet,), {"compiled": True})))
"""], status=1)
    assert said.stdout == "1\n" and 'pip install "gossipsim[compile]"' in said.stderr
