"""Mistakes in a user's code raise, with their traceback, and never crash."""

import os
import signal
import threading
import traceback

import numpy as np
import pytest

import gossipsim as gs
from samples import Quiet, ring


def waking(action):
    return type("Waking", (Quiet,), {"on_wake": lambda self, agent: action(agent)})


def story(raised):
    return "".join(traceback.format_exception(raised.value))


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("place", ["__init__", "on_wake", "on_message", "on_timer", "estimate"])
def test_an_exception_comes_back_with_its_traceback(place, jobs):
    def faulty_line(*_):
        return {}["missing key"]

    class Busy(Quiet):
        def on_wake(self, agent):
            agent.broadcast(0, 1.0)
            agent.set_timer(0, 0.1)

        def on_timer(self, agent, tag):
            pass

    faulty = type("Faulty", (Busy,), {place: lambda self, *given: faulty_line()})
    with pytest.raises(KeyError, match="missing key") as raised:
        gs.run(ring(faulty, replications=4, network={"delay": 0.5}), jobs=jobs)
    assert 'in faulty_line\n    return {}["missing key"]' in story(raised)
    assert len(gs.run(ring(Busy)).runs) == 1


def test_an_exception_that_cannot_be_pickled_still_tells_its_story():
    class Local(Exception):
        pass

    def fail(agent):
        raise Local("the cause", agent)

    with pytest.raises(RuntimeError, match="Local: .*the cause") as raised:
        gs.run(ring(waking(fail), replications=2), jobs=2)
    assert "in fail" in story(raised)


@pytest.mark.parametrize("end, cause", [(lambda: os.kill(os.getpid(), signal.SIGKILL), "signal 9"),
                                        (lambda: os._exit(0), "left with status 0")])
def test_the_death_of_a_worker_is_reported(end, cause):
    with pytest.raises(RuntimeError, match=cause):
        gs.run(ring(waking(lambda agent: end()), replications=2), jobs=2)


def uses_of(thing):
    arguments = {"send": (0, 0), "prox": (1, 0), "prox_penalty": (1, 0), "set_timer": (0, 1),
                 "descend": (1, 0), "count_update": (), "random_real": (), "random_normal": (),
                 "uniform": (), "aggregate": (0, [0, 0])}
    for name in (name for name in dir(type(thing)) if not name.startswith("_")):
        yield lambda: getattr(thing, name)(*arguments.get(name, (1,)))


def test_whatever_is_kept_past_its_call_raises():
    kept = {}

    def keep(*things):
        kept.update({type(thing).__name__: thing for thing in things})

    class Hoarder(Quiet):
        def on_wake(self, agent):
            agent.broadcast(0, 3.0)

        def on_message(self, agent, message):
            keep(agent, message, message.vectors[0])

        objection = classmethod(lambda cls, setting: keep(setting))

    class InRounds(gs.RoundProtocol):
        estimate = Quiet.estimate

        def on_round(self, agent, round):
            keep(round)

    class Bowl(gs.Cost):
        smoothness = convexity = 1

        def __init__(self, request):
            keep(request)

        def value(self, x):
            return x @ x / 2

        def gradient(self, x):
            return x

    gs.run(ring(Hoarder, InRounds, problem=Bowl), jobs=1, measures={"m": lambda o: keep(o) or 0})
    assert kept.pop("ndarray").tolist() == [3]
    assert set(kept) == {"Agent", "Message", "Round", "Setting", "CostRequest", "Observation"}
    for use in (use for thing in kept.values() for use in uses_of(thing)):
        with pytest.raises(RuntimeError, match="kept past the call"):
            use()


def test_a_kept_agent_does_not_come_alive_in_a_later_call():
    class Keeper(Quiet):
        def __init__(self, agent):
            self.agent = agent

        def on_wake(self, agent):
            self.agent.count_update()

    with pytest.raises(RuntimeError, match="this agent was kept past the call"):
        gs.run(ring(Keeper))


def test_an_agent_is_of_no_use_to_another_thread():
    def use(agent):
        with pytest.raises(RuntimeError, match="another thread"):
            agent.prox(1, 0)
        refusals.append(True)

    def lend(agent):
        thread = threading.Thread(target=use, args=[agent])
        thread.start()
        thread.join()

    refusals = []
    assert gs.run(ring(waking(lend)), jobs=1).runs.wakeups[0] == len(refusals) > 0


def test_a_handler_may_run_a_study_of_its_own():
    def nest(agent):
        gs.run(ring("async-admm", problem={"dimension": 7}, stop={"time": 1}))
        agent.broadcast(0, agent.prox(1, 0))

    assert gs.run(ring(waking(nest), stop={"time": 1})).runs.delivered[0] > 0


@pytest.mark.parametrize("action, error, cause", [
    (lambda agent: agent.send(2, 0), IndexError, "uses link 2, but the agent has 2"),
    (lambda agent: agent.send(-1, 0), IndexError, "links count from 0"),
    (lambda agent: agent.mixing_weight(2**40), IndexError, "uses link"),
    (lambda agent: agent.send(0, np.zeros(1)), TypeError, "send"),
    (lambda agent: agent.send(0, 0, [1, 2]), ValueError, r"shape \(2,\), but the dimension is 1"),
    (lambda agent: agent.send(0, 0, np.zeros((1, 1))), ValueError, r"shape \(1, 1\)"),
    (lambda agent: agent.broadcast(0, "1"), TypeError, "real numbers; got '1'"),
    (lambda agent: agent.broadcast(0, [None]), TypeError, "real numbers"),
    (lambda agent: agent.gradient(np.array([1j])), TypeError, "real numbers"),
    (lambda agent: agent.prox(0, 1), ValueError, "step must be above 0"),
    (lambda agent: agent.prox(1, 1, [1, 2]), ValueError, "the guess has the shape"),
    (lambda agent: agent.random_below(0), ValueError, "no draw"),
    (lambda agent: agent.set_timer(0, -1), ValueError, "above 0"),
    (lambda agent: agent.set_timer(0, 0.01), NotImplementedError, "has no on_timer"),
    (lambda agent: type(agent)(), TypeError, "no constructor"),
    (lambda agent: gs.Message.__new__(gs.Message).link, RuntimeError, "only the engine"),
])
def test_a_misused_agent_says_how(action, error, cause):
    with pytest.raises(error, match=cause):
        gs.run(ring(waking(action)))


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("estimate, error", [(None, TypeError), ([1, 2], ValueError)])
def test_a_bad_estimate_is_named(estimate, error, jobs):
    with pytest.raises(error, match=r"what estimate\(\) returns"):
        gs.run(ring(type("Odd", (Quiet,), {"estimate": lambda self: estimate}), replications=2),
               jobs=jobs)


def test_arrays_of_any_real_type_and_stride_are_read():
    def ask(agent):
        for point in (np.arange(4, dtype=">f8")[1::2], np.array([1, 3], "float32"), [True, 3]):
            assert agent.prox_penalty(1, point).tolist() == [1, 3]
        agent.count_update()

    pair = type("Pair", (waking(ask),), {"estimate": lambda self: [0, 0]})
    assert gs.run(ring(pair, problem={"dimension": 2})).runs.updates[0] > 0
