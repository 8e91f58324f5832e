"""`check_protocol`, against the manual's table and methods whose faults are known."""

import runpy

import pytest

import gossipsim as gs
from manual_table import EXACTNESS, problem_for
from samples import PLUGIN, Quiet


class Halving(Quiet):
    """The papers' pairwise averaging, whose gain of a half does not stand a late reply."""

    def __init__(self, agent, gain=0.5):
        self.gain, self.x = gain, -agent.gradient(0)

    def on_wake(self, agent):
        agent.send(agent.chosen_link, 0, self.x)

    def on_message(self, agent, message):
        if message.kind == 0:
            move = self.gain * (message.vectors[0] - self.x)
            agent.send(message.link, 1, move)
            self.x = self.x + move
        else:
            self.x = self.x - message.vectors[0]
        agent.count_update()

    def estimate(self):
        return self.x


# The manual's exception: a script gets no debias. And here fedavg reaches the optimum between two
# missed deadlines. A heavy-tailed delay under fifo leaves async-gradient too slow to judge.
EXCEPTIONS = {"gossip-gradient": {"Delay": "Biased", "Reset": "Biased"},
              "fedavg": {"Reset": "Observed"}, "async-gradient": {"Delay": "Unclear"}}


@pytest.mark.parametrize("method", EXACTNESS)
def test_a_built_in_method_gets_its_row_of_the_manual(method):
    row = gs.check_protocol(method, problem=problem_for(method))
    assert dict(row) == EXACTNESS[method] | EXCEPTIONS.get(method, {})


def test_a_python_twin_gets_the_row_of_async_admm():
    row = gs.check_protocol(runpy.run_path(str(PLUGIN))["PairwiseAdmm"])
    assert row == EXACTNESS["async-admm"]
    lost = row.runs.groupby("fault").lost
    assert lost.max()["Delay"] == 0 and lost.min()["Loss"] > 0 and lost.min()["Failures"] > 0
    assert row.runs[row.runs.fault == "Reset"].time.min() > 95


@pytest.mark.filterwarnings("ignore")
def test_an_unstable_method_is_found_out_with_a_scenario_that_shows_it():
    row = gs.check_protocol(Halving, problem="average")
    assert row["Delay"] == "Diverges" and "Diverges" in row._repr_html_()
    evidence = row.runs[row.runs.verdict == "diverged"].scenario.iloc[0]
    assert gs.run(evidence).runs.status[0] == "diverged"


@pytest.mark.parametrize("method, keys, cause", [
    (Halving, {"gian": 1}, "unknown key"), ("fista", {}, "one machine"),
    ("push-sum", {}, "average"), (Halving, {"problem": "lasso"}, "quadratic or average"),
    (type("Idle", (Quiet,), {"on_wake": lambda self, agent: None}), {}, "count_update")])
def test_a_callers_mistake_is_no_entry(method, keys, cause):
    with pytest.raises(gs.InputError, match=cause):
        gs.check_protocol(method, **keys)
