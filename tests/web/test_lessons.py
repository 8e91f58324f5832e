"""Each lesson shows what its caption says."""

import pytest

from program import Workspace
from replays import LESSONS


@pytest.fixture
def run(tmp_path):
    def run_lesson(name, *sets):
        lesson, = (path for path in LESSONS if path.stem.endswith(name))
        return Workspace(tmp_path).run(lesson, "record.states=true", *sets)
    return run_lesson


@pytest.mark.parametrize("name", ["averaging", "admm"])
def test_all_agents_find_five(run, name):
    assert all(abs(x - 5) < 0.02 for x in run(name).column("states", "x1"))


def test_the_expander_beats_the_ring(run):
    ring, expander = (run(name).column("runs", "error")[0] for name in ("ring", "expander"))
    assert ring > 1000 * expander


def test_the_straggler_holds_back_only_the_synchronous_method(run):
    asynchronous, synchronous = run("straggler").column("runs", "error")
    assert synchronous > 1000 * asynchronous


def test_each_side_of_the_partition_agrees_on_its_own_answer_until_the_repair(run):
    x = run("partition", "stop.time=25").column("states", "x1")
    assert all(max(side) - min(side) < 0.1 for side in (x[:4], x[4:])) and x[4] - x[0] > 3
    assert run("partition").column("runs", "error")[0] < 0.01


def test_only_the_large_step_explodes(run):
    small, large = run("large-step").column("runs", "error")
    assert small < 0.01 and large > 1000


def test_loss_misleads_plain_gossip_but_not_push_sum(run):
    results = run("lost-messages")
    x = results.column("states", "x1", algorithm="gossip-average")
    assert max(x) - min(x) < 0.02 and abs(x[0] - 5) > 0.3
    assert all(abs(x - 5) < 0.02 for x in results.column("states", "x1", algorithm="push-sum"))


def test_the_fastest_probabilities_send_the_bridge_s_ends_across_it(run):
    uniform = run("activation").column("runs", "error")[0]
    fastest = run("activation", "neighbor_selection=fastest")
    assert uniform > 1000 * fastest.column("runs", "error")[0]
    for agent, neighbor in (6, 7), (7, 6):
        assert fastest.column("activation", "probability", agent=agent, neighbor=neighbor) == [1]


def test_compression_misleads_plain_gossip_but_not_choco(run):
    """With a longer run, the one stays where it is and the other reaches rounding."""
    plain, choco = run("compression").column("runs", "error")
    later = run("compression", "stop.time=1500").column("runs", "error")
    assert plain > 1000 * choco and later[0] > plain / 2 and later[1] < 1e-20
